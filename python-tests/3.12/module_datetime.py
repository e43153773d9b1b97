"""The classes of datetime name that module, though their Python is now in _pydatetime."""
import datetime, pickle

moment = datetime.datetime(2020, 1, 2, tzinfo=datetime.UTC)
for value in moment, moment.date(), moment.time(), moment - moment, moment.tzinfo:
    print(type(value).__module__, repr(value), pickle.loads(pickle.dumps(value)) == value)
print(datetime.tzinfo, type(moment.isocalendar()).__module__, pickle.dumps(moment.date(), 3))
