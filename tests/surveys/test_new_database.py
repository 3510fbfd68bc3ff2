"""A new database gets its tables at once. The tests' own database got them from the migrations."""

from collections import Counter

from django.db import connection, transaction

from surveys.backups import schema


def layout():
    """Django names some constraints by the step that made them, so they are compared by effect."""
    look, tables = connection.introspection, {}
    with connection.cursor() as cursor:
        for table in look.table_names(cursor):
            columns = {
                (each.name, each.type_code, each.display_size, each.null_ok, each.collation)
                for each in look.get_table_description(cursor, table)
            }
            kinds = ("primary_key", "unique", "foreign_key", "check", "index")
            constraints = Counter(
                (tuple(each["columns"]), *(each[kind] for kind in kinds))
                for each in look.get_constraints(cursor, table).values()
            )
            tables[table] = columns | set(constraints.items())
    return tables, schema.applied_migrations()


def test_a_new_database_is_the_one_that_the_migrations_make(transactional_db):
    tables, migrations = layout()
    assert "surveys_carcass" in tables
    with connection.constraint_checks_disabled(), transaction.atomic():
        with connection.cursor() as cursor:
            for table in tables:
                cursor.execute(connection.SchemaEditorClass.sql_delete_table % {"table": table})
        schema.make_current_tables()
        made, recorded = layout()
        transaction.set_rollback(True)
    assert recorded == migrations
    assert made.keys() == tables.keys()
    assert {name: made[name] ^ tables[name] for name in made if made[name] != tables[name]} == {}
