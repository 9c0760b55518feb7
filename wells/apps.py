from django.apps import AppConfig
from django.db.models.signals import m2m_changed, post_save


class WellsConfig(AppConfig):
    name = "wells"

    def ready(self) -> None:
        import wells.converters  # noqa: F401
        from wells import touches
        from wells.models import Field, User, Well

        post_save.connect(touches.on_well_saved, Well)
        post_save.connect(touches.touch_all, Field)
        m2m_changed.connect(touches.touch_all, User.fields.through)
