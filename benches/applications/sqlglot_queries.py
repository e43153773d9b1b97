"""SQLGlot parses queries, optimises them and writes them in another dialect."""

import sqlglot
from _rounds import run
from sqlglot.optimizer import optimize

SCHEMA = {
    "orders": {"id": "int", "customer": "int", "total": "double", "placed": "date"},
    "customers": {"id": "int", "name": "text", "region": "text"},
}
QUERY = """
WITH recent AS (SELECT * FROM orders WHERE placed > CAST('2020-01-{n:02}' AS DATE) AND 1 = 1)
SELECT c.name, SUM(total * (1 + {n} / 100)) AS spent, CASE WHEN COUNT(*) > {n} THEN 'often' ELSE 'seldom' END
FROM recent JOIN customers AS c ON c.id = recent.customer
WHERE region IN ('north', 'east') AND NOT (total < {n} OR name LIKE 'test%')
GROUP BY c.name ORDER BY spent DESC LIMIT {n}
"""


def work():
    queries = [QUERY.format(n=n) for n in range(1, 11)]
    translated = [sqlglot.transpile(query, write="duckdb", pretty=True)[0] for query in queries]
    optimised = [optimize(sqlglot.parse_one(query), SCHEMA).sql("postgres") for query in queries[:2]]
    return "\n".join(translated + optimised)


run(work)
