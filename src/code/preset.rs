//! Named standards.

use super::names::nearest_names;
use super::{BlockCode, PortBasis, Roots, bch, cyclic, golay, linear, reed_solomon, transform};
use crate::algebra::{Field, Matrix, Poly, Symbol};
use crate::error::Result;

pub(crate) struct Preset {
    pub name: &'static str,
    pub definition: &'static str,
    build: fn() -> Result<BlockCode>,
}

const fn preset(
    name: &'static str,
    definition: &'static str,
    build: fn() -> Result<BlockCode>,
) -> Preset {
    Preset { name, definition, build }
}

pub(crate) const PRESETS: &[Preset] = &[
    preset(
        "mipi-header",
        "CSI-2 and DSI packet header: data in bits 0-23, first byte lowest; six check bits above",
        || Ok(linear::systematic(&Field::binary(), (0..24).collect(), rows(24, &MIPI_MASKS))),
    ),
    preset("hdmi-header", "HDMI data island header: x^8+x^7+x^6+1, bit 0 the highest term", || {
        hdmi(32)
    }),
    preset(
        "hdmi-packet",
        "HDMI data island subpacket: x^8+x^7+x^6+1, bit 0 the highest term",
        || hdmi(64),
    ),
    preset("teletext-8-4", "Teletext Hamming 8/4: data in the odd bits, odd parities", || {
        teletext(8, &[0xA3, 0x8E, 0x3A, 0xFF], &[0, 2, 4, 6])
    }),
    preset(
        "teletext-24-18",
        "Teletext Hamming 24/18: checks in bits 0, 1, 3, 7, 15, 23, odd parities",
        || teletext(24, &TELETEXT_MASKS, &[0, 1, 3, 7, 15, 23]),
    ),
    preset(
        "pocsag",
        "POCSAG paging: message on top, remainder by 0x769, even parity in bit 0",
        || parity_below(31, 0x769),
    ),
    preset(
        "irig106-golay",
        "IRIG 106 Golay: message on top, remainder by 0xC75, even parity in bit 0",
        irig_golay,
    ),
    preset("p25-golay", "APCO P25 Golay: the same code as irig106-golay", irig_golay),
    preset("dmr-golay", "DMR Golay (20,8): preset irig106-golay --shorten 4", || {
        transform::shorten(irig_golay()?, 4)
    }),
    preset("qr-format", "QR format information: bch --n 15 --t 3 --invert 0x5412", || {
        Ok(transform::invert(binary_bch(5, 3)?, &bits(0x5412, 15)))
    }),
    preset("qr-version", "QR version information: cyclic --n 18 --poly 0x1F25", || {
        binary_cyclic(18, 0x1F25)
    }),
    preset(
        "dvb-rs",
        "DVB outer code: reed-solomon --n 204 --k 188, field 0x11D, first root 0",
        || plain_reed_solomon(256, 204, 188),
    ),
    preset(
        "g709",
        "ITU-T G.709 sub-row: reed-solomon --n 255 --k 239, field 0x11D, first root 0",
        || plain_reed_solomon(256, 255, 239),
    ),
    preset(
        "ccsds-conventional",
        "CCSDS: reed-solomon --n 255 --k 223 --field-poly 0x187 --alpha a^11 --first-root 112",
        || ccsds_conventional(16),
    ),
    preset(
        "ccsds",
        "CCSDS: ccsds-conventional with every symbol on the ports in the dual basis",
        || ccsds(16),
    ),
    preset(
        "ccsds-239",
        "CCSDS with E = 8: as ccsds, in the dual basis, but --k 239 --first-root 120",
        || ccsds(8),
    ),
    preset(
        "kr4",
        "IEEE 802.3 RS-FEC: reed-solomon --n 528 --k 514, field 0x409, first root 0",
        || plain_reed_solomon(1024, 528, 514),
    ),
    preset(
        "kp4",
        "IEEE 802.3 RS-FEC: reed-solomon --n 544 --k 514, field 0x409, first root 0",
        || plain_reed_solomon(1024, 544, 514),
    ),
    preset(
        "nand-bch4",
        "Linux NAND: bch --k 4096 --t 4, inverted so that erased is valid; --stream 8",
        || nand(4),
    ),
    preset(
        "nand-bch8",
        "Linux NAND: bch --k 4096 --t 8, inverted so that erased is valid; --stream 8",
        || nand(8),
    ),
];

const MIPI_MASKS: [u64; 6] = [0xF12CB7, 0xF2555B, 0x749A6D, 0xB8E38E, 0xDF03F0, 0xEFFC00];
const TELETEXT_MASKS: [u64; 6] = [0x555555, 0x666666, 0x787878, 0x007F80, 0x7F8000, 0xFFFFFF];
/// What a^0 to a^7 are in the dual basis.
const CCSDS_DUAL: [Symbol; 8] = [0x7B, 0xAF, 0x99, 0xFA, 0x86, 0xEC, 0xEF, 0x8D];

pub(crate) fn find(name: &str) -> Result<BlockCode> {
    let wanted = name.to_lowercase();
    let preset = PRESETS.iter().find(|preset| preset.name == wanted).ok_or_else(|| {
        let near = nearest_names(&wanted, PRESETS.iter().map(|p| (p.name.into(), p.name)));
        input_error!("there is no preset {name:?}")
            .hint(format!("the nearest are {near}; `hdlgen list presets` shows all"))
    });
    preset?.build()
}

impl Preset {
    pub fn build(&self) -> Result<BlockCode> {
        Ok(BlockCode { family: self.name.replace('-', "_"), standard: true, ..(self.build)()? })
    }
}

fn bits(mask: u64, width: usize) -> Vec<Symbol> {
    (0..width).map(|bit| (mask >> bit & 1) as Symbol).collect()
}

fn rows(width: usize, masks: &[u64]) -> Matrix {
    Matrix::from_rows(width, masks.iter().map(|&mask| bits(mask, width)))
}

fn binary_cyclic(n: usize, polynomial: usize) -> Result<BlockCode> {
    cyclic::new(&Field::binary(), n, &Poly::from_digits(polynomial, 2))
}

fn binary_bch(k: usize, t: usize) -> Result<BlockCode> {
    let (k, distance) = (Some(k), Some(2 * t + 1));
    bch::new(
        &Field::binary(),
        &bch::Parameters { n: None, k, distance, first_root: 1, field: None },
    )
}

fn hdmi(n: usize) -> Result<BlockCode> {
    let (forward, k) = (binary_cyclic(n, 0x1C1)?, n - 8);
    let parity = Matrix::from_fn(8, k, |check, data| forward.parity[7 - check][k - 1 - data]);
    Ok(linear::systematic(&forward.field, (0..k).collect(), parity))
}

fn teletext(n: usize, masks: &[u64], check_positions: &[usize]) -> Result<BlockCode> {
    let (field, check) = (Field::binary(), rows(n, masks));
    let code = linear::solve_checks(&field, &check, check_positions)?;
    let solver = check.select_columns(check_positions).inverse(&field).expect("independent checks");
    let all_odd = solver.apply(&field, &vec![1; masks.len()]);
    let offset = code.assemble(&vec![0; code.k()], &all_odd);
    Ok(transform::invert(code, &offset))
}

/// A cyclic code moved up by one position, with its even parity in position 0.
fn parity_below(n: usize, polynomial: usize) -> Result<BlockCode> {
    let code = transform::extend(binary_cyclic(n, polynomial)?)?;
    let r = code.redundancy();
    let order: Vec<usize> = (0..r).map(|row| (row + r - 1) % r).collect();
    Ok(linear::systematic(&code.field, (r..=n).collect(), code.parity.select_rows(&order)))
}

fn irig_golay() -> Result<BlockCode> {
    parity_below(23, 0xC75).map(golay::mark)
}

fn plain_reed_solomon(q: usize, n: usize, k: usize) -> Result<BlockCode> {
    reed_solomon::new(&Field::new(q)?, n, k, Roots { alpha: 2, first: 0 })
}

fn ccsds_conventional(errors: usize) -> Result<BlockCode> {
    let field = Field::with_modulus(256, &Poly::from_digits(0x187, 2))?;
    let roots = Roots { alpha: field.pow(field.root(), 11), first: 128 - errors };
    reed_solomon::new(&field, 255, 255 - 2 * errors, roots)
}

fn ccsds(errors: usize) -> Result<BlockCode> {
    let image = |symbol: usize| {
        (0..8).filter(|bit| symbol >> bit & 1 == 1).fold(0, |sum, bit| sum ^ CCSDS_DUAL[bit])
    };
    let to_port: Vec<Symbol> = (0..256).map(image).collect();
    let mut from_port: Vec<Symbol> = (0..256).collect();
    from_port.sort_by_key(|&symbol| to_port[usize::from(symbol)]);
    Ok(BlockCode { basis: Some(PortBasis { to_port, from_port }), ..ccsds_conventional(errors)? })
}

/// A 512-byte sector whose check bits are inverted so that erased flash, all ones, is a codeword.
fn nand(t: usize) -> Result<BlockCode> {
    transform::erased(BlockCode { default_stream: Some(8), ..binary_bch(4096, t)? })
}
