//! Internet addresses, as text and as bytes. Nothing here touches a network.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::arguments::text;
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "pack-address" pack,
    Free "unpack-address" unpack,
];

/// `(text)`: its 4 or 16 bytes, or `None`.
fn pack(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(match String::from_utf8_lossy(arguments.bytes(0)?).parse() {
        Ok(IpAddr::V4(address)) => Datum::Bytes(address.octets().into()),
        Ok(IpAddr::V6(address)) => Datum::Bytes(address.octets().into()),
        Err(_) => Datum::None,
    })
}

/// `(bytes)`: the text, as `inet_ntop` writes it.
fn unpack(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let bytes = arguments.bytes(0)?;
    if let Ok(octets) = <[u8; 4]>::try_from(bytes) {
        return Ok(text(Ipv4Addr::from(octets).to_string()));
    }
    let address = Ipv6Addr::from(<[u8; 16]>::try_from(bytes).or(Err(Failure::Misuse))?);
    Ok(text(match u32::try_from(address.to_bits()) {
        Ok(low @ 0x10000..) => format!("::{}", Ipv4Addr::from(low)),
        _ => address.to_string(),
    }))
}
