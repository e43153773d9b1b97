import time
import uuid

first, second = uuid.uuid1(), uuid.uuid1()
print(first.version, first.variant, first.time < second.time, first.node == second.node)
print(abs((first.time - 0x01B21DD213814000) / 1e7 - time.time()) < 600)
