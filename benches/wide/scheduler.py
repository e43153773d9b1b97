"""Tasks pass packets through priority queues: method calls and attributes on many classes."""

SCALE = 1


class Packet:
    def __init__(self, target, kind, link=None):
        self.target, self.kind, self.link = target, kind, link
        self.data = [0] * 4

    def append_to(self, queue):
        self.link = None
        if queue is None:
            return self
        last = queue
        while last.link is not None:
            last = last.link
        last.link = self
        return queue


class Task:
    def __init__(self, system, name):
        self.system, self.name, self.queue, self.handled = system, name, None, 0

    def is_ready(self):
        return self.queue is not None

    def run(self):
        packet, self.queue = self.queue, self.queue.link
        self.handled += 1
        self.handle(packet)
        self.system.send(packet)


class Worker(Task):
    count = 0

    def handle(self, packet):
        for i in range(4):
            self.count = self.count % 26 + 1
            packet.data[i] = ord("A") + self.count - 1
        packet.target = "handler"


class Handler(Task):
    def handle(self, packet):
        packet.kind = (packet.kind + sum(packet.data)) % 3
        packet.target = "device" if packet.kind else "worker"


class Device(Task):
    def handle(self, packet):
        packet.data.reverse()
        packet.target = "idle" if packet.kind == 1 else "worker"


class Idle(Task):
    def handle(self, packet):
        packet.kind ^= 1
        packet.target = "worker"


class System:
    def __init__(self):
        kinds = {"worker": Worker, "handler": Handler, "device": Device, "idle": Idle}
        self.tasks = {name: kind(self, name) for name, kind in kinds.items()}

    def send(self, packet):
        task = self.tasks[packet.target]
        task.queue = packet.append_to(task.queue)

    def run(self, rounds):
        for _ in range(rounds):
            for task in self.tasks.values():
                if task.is_ready():
                    task.run()


system = System()
for n in range(6):
    system.send(Packet("worker", n % 3))
system.run(100_000 * SCALE)
print([task.handled for task in system.tasks.values()])
