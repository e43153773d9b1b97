import _socket

left, right = _socket.socketpair()
print(left.setsockopt(_socket.SOL_SOCKET, _socket.SO_SNDBUF, 1))
print(left.sendmsg(iter([b"ab", bytearray(b"cd"), memoryview(b"efghi")])))
print(right.recvmsg(1), right.recvfrom(1))
first, second = bytearray(2), bytearray(3)
print(right.recvmsg_into([first, second]), first, second, right.recvfrom_into(second), second)
