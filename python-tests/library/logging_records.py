import logging
import sys

logging.basicConfig(stream=sys.stdout, level="INFO", format="%(levelname)s %(name)s %(funcName)s:%(lineno)d %(message)s")


def work():
    log = logging.getLogger("shop.till")
    log.debug("unseen")
    log.warning("%d left", 3)


work()
