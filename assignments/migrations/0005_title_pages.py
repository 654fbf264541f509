from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assignments", "0004_invitations_and_moves"),
    ]

    operations = [
        migrations.AddField(
            model_name="group",
            name="department",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="group",
            name="teacher_name",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="group",
            name="university",
            field=models.CharField(blank=True, max_length=200),
        ),
    ]
