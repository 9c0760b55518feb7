"""The function that does each kind of job."""

HANDLERS = {
    "import": "barriers.importing.background.run",
    "catalogue_preview": "assessments.catalogue.previews.run",
    "adoption_preview": "assessments.learned_rates.adopting.run_preview",
    "link_preview": "assessments.links.approving.run_preview",
    "template_preview": "barriers.well_templates.reapplying.run_preview",
    "confidence": "assessments.confidence.bands.run",
    "study": "assessments.studies.solving.run",
}
