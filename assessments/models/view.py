from django.db import models

from wells.models import User


class SavedView(models.Model):
    """A person's filters, order and columns for the fleet's table, as the query of its address."""

    user = models.ForeignKey(User, models.CASCADE, related_name="views")
    name = models.CharField(max_length=60)
    query = models.TextField(blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["user", "name"], name="view_of_user")]
