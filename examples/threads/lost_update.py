"""A deposit can be lost, since a call comes between the read of `balance` and the write."""
import threading

balance = 0


def with_interest(amount: int) -> int:
    return amount + amount // 10


def deposit(amount: int) -> None:
    global balance
    balance += with_interest(amount)


threads = [threading.Thread(target=deposit, args=(amount,)) for amount in (100, 200)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
print(balance)
