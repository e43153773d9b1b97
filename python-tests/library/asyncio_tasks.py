import asyncio


async def produce(queue):
    for number in range(3):
        await queue.put(number)
        await asyncio.sleep(0.001)
    await queue.put(None)


async def consume(queue):
    return [item * 2 async for item in items(queue)]


async def items(queue):
    while (item := await queue.get()) is not None:
        yield item


async def main():
    queue = asyncio.Queue(1)
    print(await asyncio.gather(produce(queue), asyncio.create_task(consume(queue))))
    try:
        await asyncio.wait_for(asyncio.sleep(60), 0.01)
    except TimeoutError:
        return "timed out"


print(asyncio.run(main()))
