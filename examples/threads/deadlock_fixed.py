"""deadlock.py, with the locks always taken in the order of the accounts' numbers."""
import threading


class Account:
    def __init__(self, number: int) -> None:
        self.number = number
        self.balance = 100
        self.lock = threading.Lock()


def transfer(source: Account, target: Account, amount: int) -> None:
    first, second = sorted((source, target), key=lambda account: account.number)
    with first.lock:
        with second.lock:
            source.balance -= amount
            target.balance += amount


current, savings = Account(1), Account(2)
threads = [
    threading.Thread(target=transfer, args=(current, savings, 10)),
    threading.Thread(target=transfer, args=(savings, current, 25)),
]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
print(current.balance, savings.balance)
