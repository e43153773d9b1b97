"""Producers and workers pass jobs through asyncio's queues, under a lock, a semaphore and time limits."""

import asyncio

from _rounds import run


async def produce(jobs, first):
    for number in range(first, first + 900):
        await jobs.put((number % 7, number))


async def price(number):
    await asyncio.sleep(0)
    return number * number % 1009


async def serve(jobs, results, places):
    while True:
        _, number = await jobs.get()
        async with places:
            cost = await (asyncio.wait_for(price(number), 60) if number % 8 == 0 else price(number))
        await results.put(cost)
        jobs.task_done()


async def record(results, ledger, lock):
    while True:
        cost = await results.get()
        async with lock:
            ledger.append(cost)
        results.task_done()


async def main():
    jobs, results, ledger = asyncio.PriorityQueue(20), asyncio.Queue(10), []
    places, lock = asyncio.Semaphore(5), asyncio.Lock()
    tasks = [asyncio.create_task(serve(jobs, results, places)) for _ in range(8)]
    tasks += [asyncio.create_task(record(results, ledger, lock)) for _ in range(2)]
    await asyncio.gather(*(produce(jobs, first) for first in range(0, 6000, 1000)))
    await jobs.join()
    await results.join()
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)
    return sorted(ledger)


def work():
    return str(asyncio.run(main()))


run(work)
