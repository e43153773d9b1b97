//! A few bytes that decompress to gigabytes, and data that takes minutes to compress.

use crate::Input;
use crate::library::{capped, stop, timed};
use crate::limits::{FUEL, MEMORY};

/// Each repeats one compressed megabyte of zeros, for twice the cap on memory.
const BOMBS: [&str; 3] = [
    "import zlib
stream = zlib.compressobj(wbits=-15)
piece = stream.compress(bytes(10**6)) + stream.flush(zlib.Z_FULL_FLUSH)
explode = lambda: zlib.decompress(piece * 4000, -15)",
    "import _bz2
stream = _bz2.BZ2Compressor()
whole = stream.compress(bytes(10**6)) + stream.flush()
bits = ''.join(f'{byte:08b}' for byte in whole[4:])
bits = bits[:bits.rindex(f'{0x177245385090:048b}')] * 4000
bomb = whole[:4] + int(bits, 2).to_bytes(len(bits) // 8)
explode = lambda: _bz2.BZ2Decompressor().decompress(bomb)",
    "import _lzma
raw = dict(format=_lzma.FORMAT_RAW, filters=[dict(id=_lzma.FILTER_LZMA2, preset=0)])
stream = _lzma.LZMACompressor(**raw)
piece = (stream.compress(bytes(10**6)) + stream.flush())[:-1]
explode = lambda: _lzma.LZMADecompressor(**raw).decompress(piece * 4000)",
];

#[test]
fn memory_and_fuel_end_a_bomb() {
    for bomb in BOMBS {
        let input = Input::python(&format!("{bomb}\nprint('made')\nexplode()\nprint('survived')"));
        for (option, complaint) in [MEMORY, FUEL] {
            let outcome = input.lpy(&format!("run {option}"));
            outcome.fails(124, complaint);
            assert_eq!(outcome.output, "made\n", "{bomb}");
        }
    }
}

#[test]
fn memory_ends_a_bomb_in_the_library() {
    let runner = lpy::Runner::new().max_memory(30 << 20);
    capped(|| {
        BOMBS.iter().for_each(|bomb| stop(&runner, lpy::Limit::Memory, bomb, &["explode()"]))
    });
}

#[test]
fn streams_count_as_memory_until_they_are_dropped() {
    let run = |text| Input::python(text).lpy(&format!("run {}", MEMORY.0));
    run("import zlib; kept = [zlib.compressobj() for _ in range(300)]").fails(124, MEMORY.1);
    run("import zlib\nfor _ in range(1000): zlib.compressobj()").succeeds();
}

#[test]
#[ignore = "slow"]
fn time_ends_compression_and_the_making_of_keys() {
    let setup = "import _bz2, _hashlib, _lzma, os, zlib
data = os.urandom(10**6).translate(b'ab' * 128) * 40";
    let statements = [
        "zlib.compress(data, 9)",
        "_bz2.BZ2Compressor().compress(data)",
        "_lzma.LZMACompressor().compress(data)",
        "_hashlib.pbkdf2_hmac('sha256', b'', b'', 10**9)",
        "_hashlib.scrypt(b'', salt=b'', n=2**14, r=8, p=10**4)",
    ];
    capped(|| stop(&timed(), lpy::Limit::Time, setup, &statements));
}
