import datetime as dt
import os
import time

moment = dt.datetime(2024, 2, 29, 13, 5, tzinfo=dt.timezone.utc)
print(moment + dt.timedelta(days=366), moment.timestamp(), moment.strftime("%a %-d %B %G-%V %I%p %z %%"))
print(repr(dt.datetime.strptime("1999-12-31 23:59", "%Y-%m-%d %H:%M")))
for seconds in [0, -1, 951782400, 4107542399, -62135596800]:
    print(tuple(time.gmtime(seconds)), time.asctime(time.gmtime(seconds)))
os.environ["TZ"] = "EST+05EDT,M3.2.0,M11.1.0"
time.tzset()
summer = time.localtime(1720000000)
print(time.tzname, time.timezone, summer, time.strftime("%Z %z %j %U %W", summer), time.mktime(summer))
start = time.monotonic()
time.sleep(0.01)
print(time.monotonic() - start >= 0.01)
