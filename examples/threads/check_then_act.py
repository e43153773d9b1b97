"""A cache that can open two connections to one host."""
import threading

cache: dict[str, str] = {}
opened: list[str] = []


def connect(host: str) -> str:
    opened.append(host)
    return f"a connection to {host}"


def connection(host: str) -> str:
    if host not in cache:  # Another thread can get this far before the entry is made.
        cache[host] = connect(host)
    return cache[host]


threads = [threading.Thread(target=connection, args=("db",)) for _ in range(2)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
print("connections:", len(opened))
