from _datetime import date, time

print(date(5, 1, 1).strftime("%Y %G %C %F"), ascii(date.min.strftime("\0%m\ud800")))
print(repr(date.strptime("2 1 2020", "%d %m %Y")), repr(time.strptime("3:04+0100", "%H:%M%z")))
