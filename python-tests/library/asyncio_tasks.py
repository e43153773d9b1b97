import asyncio
import gc
import sys
import traceback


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


async def fail(error):
    await asyncio.sleep(0)
    raise error


def attempt(action, *arguments):
    try:
        return action(*arguments)
    except BaseException as error:
        return repr(error)


async def futures_and_tasks():
    loop = asyncio.get_running_loop()
    loop.set_exception_handler(lambda loop, context: print(context["message"], sorted(context)))
    try:
        await asyncio.create_task(fail(OSError()))
    except OSError as error:
        print([frame.f_code.co_name for frame, _ in traceback.walk_tb(error.__traceback__)])
    print(sys.exception(), asyncio.Task, asyncio.Future)

    future = loop.create_future()
    future.add_done_callback(print)
    print(attempt(future.result), future.remove_done_callback(print), future._callbacks)
    print(attempt(future.set_exception, 1), future.cancel("why"), future.cancel(), attempt(future.result))
    print(attempt(future.set_result, 1), attempt(asyncio.Future.__new__(asyncio.Future).get_loop))

    task = asyncio.create_task(asyncio.sleep(60), name=7)
    await asyncio.sleep(0)
    print(task.get_name(), repr(task._fut_waiter), len(asyncio.all_tasks()), attempt(task.set_result, 1))
    print(task.cancel("stop"), task.cancelling(), await asyncio.gather(task, return_exceptions=True))
    task = asyncio.create_task(asyncio.sleep(0, "ran"))
    print(task.cancel(), task.uncancel(), await asyncio.gather(task, return_exceptions=True))

    class Odd:
        def __await__(self):
            yield 1

    class Later:
        def __await__(self):
            return asyncio.sleep(0, "later").__await__()

    print(await asyncio.ensure_future(Later()))
    try:
        await Odd()
    except RuntimeError as error:
        print(error)

    if hasattr(asyncio, "eager_task_factory"):
        task = asyncio.eager_task_factory(loop, asyncio.Event().wait())
        print(task._fut_waiter is not None, getattr(task._fut_waiter, "_asyncio_awaited_by", {task}) == {task})
        task.cancel()
        task = asyncio.eager_task_factory(loop, asyncio.Lock().acquire())
        print(task.result(), asyncio.current_task() is not task)

    loop.create_future().set_exception(KeyError)
    gc.collect()


asyncio.run(futures_and_tasks())
