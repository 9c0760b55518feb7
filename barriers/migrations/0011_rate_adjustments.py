import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("barriers", "0010_feeds"),
        ("wells", "0006_caps_and_preferences"),
    ]

    operations = [
        migrations.CreateModel(
            name="RateAdjustment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("since", models.DateTimeField()),
                ("failure_mode", models.CharField(max_length=100)),
                ("factor", models.FloatField()),
                ("source", models.CharField(blank=True, max_length=200)),
                (
                    "well",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="rate_adjustments", to="wells.well"
                    ),
                ),
            ],
        ),
    ]
