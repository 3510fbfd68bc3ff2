from django.apps.registry import Apps
from django.db import migrations


def keep_cjs(apps: Apps, schema_editor: object) -> None:
    """Every season so far had cjs as its default."""
    kept = apps.get_model("estimates", "KeptMethod")
    seasons = apps.get_model("surveys", "Season").objects.values_list("pk", flat=True)
    kept.objects.bulk_create(kept(season_id=pk, method="cjs") for pk in seasons)


class Migration(migrations.Migration):
    dependencies = [("estimates", "0003_kept_method")]

    operations = [migrations.RunPython(keep_cjs, migrations.RunPython.noop)]
