"""Pickling and unpickling nested plain data and instances."""

import pickle

SCALE = 1


class Customer:
    def __init__(self, name, city):
        self.name = name
        self.city = city


class Order:
    def __init__(self, number, customer):
        self.number = number
        self.customer = customer
        self.lines = [(f"item {number % 50 + line}", line + 1, number / 4) for line in range(3)]
        self.paid = number % 3 == 0


records = [
    {"id": n, "name": f"user {n} é", "score": n / 7, "tags": {n % 9, 10}, "home": (n, None, b"xy"), "seen": [n, n * n]}
    for n in range(1000 * SCALE)
]
customers = [Customer(f"customer {n}", f"city {n % 20}") for n in range(200 * SCALE)]
orders = [Order(n, customers[n % len(customers)]) for n in range(1000 * SCALE)]
total = 0
for turn in range(30):
    total += sum(record["home"][0] for record in pickle.loads(pickle.dumps(records)))
    total += sum(len(order.lines) + len(order.customer.name) for order in pickle.loads(pickle.dumps(orders)))
    total += sum(pickle.loads(pickle.dumps(record))["id"] for record in records[: 100 * SCALE])
    total += sum(pickle.loads(pickle.dumps(order)).number for order in orders[: 100 * SCALE])
print(total)
