import stat

TESTS = [stat.S_ISDIR, stat.S_ISCHR, stat.S_ISBLK, stat.S_ISREG, stat.S_ISFIFO, stat.S_ISLNK, stat.S_ISSOCK]
for mode in [0o7777, 0o7000, 0o40755, 0o100640, 0o120777, 0o10001, 0o20020, 0o64400, 0o142010]:
    kinds = [test.__name__ for test in TESTS if test(mode)]
    print(stat.filemode(mode), oct(stat.S_IMODE(mode)), oct(stat.S_IFMT(mode)), kinds)
for mode in [-1, 2**32]:
    try:
        stat.S_ISDIR(mode)
    except OverflowError as error:
        print(error)
