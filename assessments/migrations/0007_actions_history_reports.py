import django.core.serializers.json
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0006_import_summaries"),
        ("wells", "0006_caps_and_preferences"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Action",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=500)),
                ("source", models.CharField(default="other", max_length=12)),
                ("reasons", models.JSONField(default=list)),
                ("awaits", models.JSONField(null=True)),
                ("due", models.DateField()),
                ("limit_date", models.DateField(null=True)),
                ("work_order", models.CharField(blank=True, max_length=200)),
                ("state", models.CharField(db_index=True, default="open", max_length=10)),
                ("outcome", models.TextField(blank=True)),
                ("version", models.PositiveIntegerField(default=1)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("closed_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["due", "id"],
            },
        ),
        migrations.CreateModel(
            name="ActionNote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="FailurePeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("found", models.DateField()),
                ("ended", models.DateField(null=True)),
                ("repaired", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Filling",
            fields=[
                (
                    "well",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="filling",
                        serialize=False,
                        to="wells.well",
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0)),
                ("engine_version", models.CharField(blank=True, max_length=20)),
                ("refill_on", models.DateField(db_index=True)),
                ("calls", models.PositiveIntegerField(default=0)),
                ("checksums", models.JSONField(default=dict)),
                ("turns", models.JSONField(default=list)),
                ("through", models.DateField(null=True)),
                ("since", models.DateField(null=True)),
                ("failed", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="IssuedReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=500)),
                ("start", models.DateField(null=True)),
                ("end", models.DateField()),
                ("content", models.BinaryField(default=b"")),
                ("sha256", models.CharField(blank=True, max_length=64)),
                ("basis", models.JSONField(default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("issued_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="NotedVerdict",
            fields=[
                (
                    "well",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="noted",
                        serialize=False,
                        to="wells.well",
                    ),
                ),
                ("rank", models.PositiveSmallIntegerField()),
                ("reasons", models.JSONField(default=list)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("first_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="SavedRigPlan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("plan", models.JSONField()),
                ("jobs", models.JSONField()),
                ("saved_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="SavedView",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=60)),
                ("query", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="TestDeadline",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("stands_until", models.DateField()),
                ("on_time", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="VerdictChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(db_index=True)),
                ("before", models.CharField(max_length=6)),
                ("after", models.CharField(max_length=6)),
                ("reason", models.TextField()),
                ("cause", models.TextField()),
                ("from_log", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["-at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="VerdictSpell",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rank", models.PositiveSmallIntegerField()),
                ("since", models.DateField()),
                ("until", models.DateField(null=True)),
            ],
        ),
        migrations.AddField(
            model_name="delivery",
            name="week",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="dispensation",
            name="ended_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="dispensation",
            name="planned_measures",
            field=models.JSONField(default=list),
        ),
        migrations.AddConstraint(
            model_name="delivery",
            constraint=models.UniqueConstraint(fields=("user", "week"), name="one_mail_a_week"),
        ),
        migrations.AddField(
            model_name="action",
            name="closed_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="action",
            name="created_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="action",
            name="dispensation",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="actions",
                to="assessments.dispensation",
            ),
        ),
        migrations.AddField(
            model_name="action",
            name="owner",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="actions", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="action",
            name="well",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="actions", to="wells.well"
            ),
        ),
        migrations.AddField(
            model_name="actionnote",
            name="action",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="notes", to="assessments.action"
            ),
        ),
        migrations.AddField(
            model_name="actionnote",
            name="by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="failureperiod",
            name="well",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="failure_periods", to="wells.well"
            ),
        ),
        migrations.AddField(
            model_name="issuedreport",
            name="field",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="wells.field"
            ),
        ),
        migrations.AddField(
            model_name="issuedreport",
            name="issued_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="issuedreport",
            name="well",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="reports", to="wells.well"
            ),
        ),
        migrations.AddField(
            model_name="savedrigplan",
            name="field",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="wells.field"
            ),
        ),
        migrations.AddField(
            model_name="savedrigplan",
            name="saved_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="savedview",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="views", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="testdeadline",
            name="well",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="deadlines", to="wells.well"
            ),
        ),
        migrations.AddField(
            model_name="verdictchange",
            name="well",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="verdict_changes", to="wells.well"
            ),
        ),
        migrations.AddField(
            model_name="verdictspell",
            name="well",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="spells", to="wells.well"
            ),
        ),
        migrations.AddConstraint(
            model_name="savedview",
            constraint=models.UniqueConstraint(fields=("user", "name"), name="view_of_user"),
        ),
    ]
