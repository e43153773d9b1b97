"""lost_update.py, with a lock held from the read to the write."""
import threading

balance = 0
lock = threading.Lock()


def with_interest(amount: int) -> int:
    return amount + amount // 10


def deposit(amount: int) -> None:
    global balance
    with lock:
        balance += with_interest(amount)


threads = [threading.Thread(target=deposit, args=(amount,)) for amount in (100, 200)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
print(balance)
