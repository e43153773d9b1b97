"""PyYAML and TOML Kit write a catalogue and read it back."""

import tomlkit
import yaml
from _inputs import records
from _rounds import run

STOCK = records(45)


def work():
    as_yaml = yaml.safe_dump({"stock": STOCK})
    document = tomlkit.parse(tomlkit.dumps(yaml.safe_load(as_yaml)))
    for item in document["stock"]:
        item["price"] += 1
    return as_yaml + document.as_string()


run(work)
