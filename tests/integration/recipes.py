"""Runs a page's Python blocks against a database in which edges_distances is a path of three."""
import re
import sys
from pathlib import Path

import django
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from django.conf import settings

page, database = sys.argv[1:]
settings.configure(
    DATABASES={"default": {"ENGINE": "django.db.backends.postgresql", "NAME": database}})
django.setup()
recipes = {"__name__": "recipes"}
for block in re.findall(r"```python\n(.*?)```", Path(page).read_text(), re.DOTALL):
    exec(block, recipes)

with sa.create_engine(f"postgresql:///{database}").connect() as connection:
    def tables_to_drop(**options):
        context = MigrationContext.configure(connection, opts=options)
        changes = compare_metadata(context, sa.MetaData())
        return [change[1].name for change in changes if change[0] == "remove_table"]

    assert len(tables_to_drop()) == 5
    assert tables_to_drop(include_name=recipes["include_name"]) == ["edges"]

    distances = recipes["distances"]
    source, target, _ = connection.execute(
        distances.select().where(distances.c.distance == 2)).first()
    pair = distances.select().where(distances.c.source == source, distances.c.target == target)
    assert connection.execute(pair).one().distance == 2

found = recipes["distances_from"](source)
assert sorted(found.values()) == [0, 1, 2] and found[target] == 2
