"""Digits of pi by a spigot, modular powers and factorials."""

SCALE = 1


def digits_of_pi(count):
    q, r, t, k, n, m = 1, 0, 1, 1, 3, 3
    while count:
        if 4 * q + r - t < n * t:
            yield n
            count -= 1
            q, r, n = 10 * q, 10 * (r - n * t), 10 * (3 * q + r) // t - 10 * n
        else:
            q, r, t, n, k, m = q * k, (2 * q + r) * m, t * m, (q * (7 * k + 2) + r * m) // (t * m), k + 1, m + 2


def is_probable_prime(n):
    return all(pow(base, n - 1, n) == 1 for base in (2, 3, 5))


product, state = 1, 88172645463325252
for n in range(1, 1400):
    product *= n
for _ in range(100_000 * SCALE):
    state ^= (state << 13) & 0xFFFFFFFFFFFFFFFF
    state ^= state >> 7
    state ^= (state << 17) & 0xFFFFFFFFFFFFFFFF
primes = [n for n in range(1, 600 * SCALE, 2) if is_probable_prime(2**300 + n)]
print(sum(digits_of_pi(int(1500 * SCALE**0.5))), sum(map(int, str(product))), state, primes)
