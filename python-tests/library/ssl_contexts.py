import _ssl

context = _ssl._SSLContext(_ssl.PROTOCOL_TLS_CLIENT)
print(context.protocol, context.check_hostname, context.verify_mode, _ssl.txt2obj("1.3.6.1.5.5.7.3.1"))
for act in lambda: setattr(context, "verify_mode", _ssl.CERT_NONE), lambda: context.load_verify_locations("absent.pem"):
    try:
        act()
    except (ValueError, OSError) as error:
        print(type(error).__name__, error)
context.check_hostname = False
context.verify_mode = _ssl.CERT_NONE
context.options |= _ssl.OP_NO_TICKET
print(context.verify_mode, context.options & _ssl.OP_NO_TICKET)
print([cls.__name__ for cls in _ssl.SSLCertVerificationError.__mro__], _ssl.SSLEOFError(8, "cut"))

queue = _ssl.MemoryBIO()
print(queue.write(b"abc"), queue.write_eof(), queue.read(2), queue.pending, queue.eof, queue.read(), queue.eof)
