from django.db import models


class Touch(models.Model):
    """Says that a well of one block of ids may look different in lists. See ``wells.touches``."""

    block = models.BigIntegerField()
    token = models.BigIntegerField()

    def __str__(self) -> str:
        return f"Block {self.block}"
