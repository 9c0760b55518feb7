from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("wells", "0005_register_facts"),
    ]

    operations = [
        migrations.AddField(
            model_name="company",
            name="act_now_dispensation_max_days",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="company",
            name="dispensation_max_days",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="field",
            name="act_now_dispensation_max_days",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="field",
            name="dispensation_max_days",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="user",
            name="frequency_unit",
            field=models.CharField(default="per_hour", max_length=10),
        ),
        migrations.AddField(
            model_name="user",
            name="length_unit",
            field=models.CharField(default="m", max_length=10),
        ),
        migrations.AddField(
            model_name="user",
            name="pressure_unit",
            field=models.CharField(blank=True, default="", max_length=10),
        ),
        migrations.AddField(
            model_name="user",
            name="weekly_mail",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="well",
            name="act_now_dispensation_max_days",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="well",
            name="dispensation_max_days",
            field=models.PositiveIntegerField(null=True),
        ),
    ]
