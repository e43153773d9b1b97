"""The limits of the process, which test.support reads."""
import resource

for name in "AS", "CORE", "CPU", "DATA", "FSIZE", "NOFILE", "STACK":
    soft, hard = resource.getrlimit(getattr(resource, "RLIMIT_" + name))
    print(name, hard == resource.RLIM_INFINITY or 0 <= soft <= hard)
print(resource.getrlimit(resource.RLIMIT_NOFILE)[0] > 3)
for number in -1, 1000:
    try:
        resource.getrlimit(number)
    except ValueError as error:
        print(error)
