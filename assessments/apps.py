from django.apps import AppConfig


class AssessmentsConfig(AppConfig):
    name = "assessments"

    def ready(self) -> None:
        from assessments.alerts.delivery import weekly_mail_due
        from assessments.alerts.raising import alerts_raised, on_breach
        from assessments.alerts.summaries import summarise
        from assessments.background.dispatch import on_alerts_raised, on_annuli_changed, on_job_queued, on_wells_changed
        from assessments.dispensations.deciding import on_caps_changed, on_pressures_changed
        from assessments.my_work.weekly import send_mail
        from barriers.construction.saving import on_operation_voided
        from barriers.operations.performing import operation_voided
        from barriers.pressures.anomalies import breached
        from barriers.pressures.news import annuli_changed
        from wells.jobs.running import job_queued
        from wells.policy.inheritance import caps_changed
        from wells.revisions import import_stored, wells_changed

        wells_changed.connect(on_wells_changed)
        operation_voided.connect(on_operation_voided)
        alerts_raised.connect(on_alerts_raised)
        import_stored.connect(summarise)
        breached.connect(on_breach)
        job_queued.connect(on_job_queued)
        annuli_changed.connect(on_pressures_changed)
        annuli_changed.connect(on_annuli_changed)
        caps_changed.connect(on_caps_changed)
        weekly_mail_due.connect(send_mail)
