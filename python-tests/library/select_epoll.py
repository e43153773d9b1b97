import os, select


def fails(call, *arguments):
    try:
        call(*arguments)
    except (OSError, ValueError) as error:
        return type(error).__name__


def ready():
    return sorted((names[descriptor], events) for descriptor, events in poller.poll(0))


reader, writer = os.pipe()
names = {reader: "reader", writer: "writer"}
with select.epoll() as poller:
    poller.register(reader, select.EPOLLIN | select.EPOLLONESHOT)
    poller.register(writer, select.EPOLLOUT)
    print(ready(), os.write(writer, b"x"), ready(), ready(), fails(poller.register, reader))
    poller.modify(reader, select.EPOLLIN)
    os.close(writer)
    print(ready(), fails(poller.unregister, writer), poller.unregister(reader), fails(poller.modify, reader, 1))
    with open(__file__) as file:
        print(fails(poller.register, file), poller.poll(0.001))
print(poller.closed, fails(poller.poll))
