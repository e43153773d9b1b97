"""check_then_act.py, with a lock held from the check to the act."""
import threading

cache: dict[str, str] = {}
opened: list[str] = []
lock = threading.Lock()


def connect(host: str) -> str:
    opened.append(host)
    return f"a connection to {host}"


def connection(host: str) -> str:
    with lock:
        if host not in cache:
            cache[host] = connect(host)
        return cache[host]


threads = [threading.Thread(target=connection, args=("db",)) for _ in range(2)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
print("connections:", len(opened))
