"""Jinja compiles the templates of a shop, and renders its pages."""

from _inputs import records
from _rounds import run
from jinja2 import DictLoader, Environment

TEMPLATES = {
    "base": """<title>{% block title %}Shop{% endblock %}</title>
<nav>{% for n in range(1, 6) %}<a href="?page={{ n }}"{{ ' class=here' if n == page }}>{{ n }}</a>{% endfor %}
</nav><main>{% block main %}{% endblock %}</main>""",
    "macros": """{% macro price(amount, sign='$') %}<b>{{ sign }}{{ '%.2f'|format(amount) }}</b>{% endmacro %}""",
    "list": """{% extends 'base' %}{% from 'macros' import price %}
{% block title %}{{ super() }}: page {{ page }}{% endblock %}
{% block main %}{% for item in items|sort(attribute='name') %}
<div class="{{ loop.cycle('odd', 'even') }}">{{ loop.index }}. {{ item.name|upper }} {{ price(item.price) }}
{% if item.stocked %}{{ item.tags|map('title')|join(', ') }}{% else %}Sold out{% endif %}
<p>{{ item.note|truncate(40) }}</p></div>{% endfor %}
{{ items|selectattr('stocked')|sum(attribute='price')|round(2) }}{% endblock %}""",
}
STOCK = records(1500)


def work():
    template = Environment(loader=DictLoader(TEMPLATES), autoescape=True).get_template("list")
    return "".join(template.render(items=STOCK[page * 50 :][:50], page=page) for page in range(30))


run(work)
