# Containers survive copy and pickle, and pprint lays them out.
import copy
import pickle
import pprint
from collections import OrderedDict, defaultdict, deque


class Tagged(list):
    pass


tagged = Tagged([1])
tagged.tag = "t"
shared = [0]
data = [shared, shared, {1: (2,)}, {3}, frozenset([4]), range(5), slice(6), tagged]
data += [deque([7], 2), defaultdict(int, a=8), OrderedDict(b=9)]

twins = [copy.deepcopy(data)] + [pickle.loads(pickle.dumps(data, protocol)) for protocol in (0, 4)]
for twin in twins:
    print(twin == data, twin[0] is twin[1], twin[0] is shared, twin[7].tag)
print([copy.copy(item) is item for item in data])
pprint.pprint(data, width=30, compact=True)
