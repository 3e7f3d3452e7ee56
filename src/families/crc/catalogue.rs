//! The named CRCs. Their parameters come from the `crc-catalog` crate, their names and aliases
//! from Greg Cook's catalogue of parametrised CRC algorithms.

use super::model::Crc;
use crate::code::names::nearest_names;
use crate::error::Result;

pub(super) struct Entry {
    pub crc: Crc,
    /// The catalogue's name, then the aliases.
    pub names: &'static [&'static str],
    /// The published CRC of `123456789`.
    pub check: u128,
}

macro_rules! entries {
    ($($constant:ident $name:literal $($alias:literal)*,)*) => {
        &[$({
            let algorithm = crc_catalog::$constant;
            let crc = Crc {
                name: Some($name),
                width: algorithm.width as usize,
                poly: algorithm.poly as u128,
                init: algorithm.init as u128,
                xor_out: algorithm.xorout as u128,
                reflect_in: algorithm.refin,
                reflect_out: algorithm.refout,
            };
            Entry { crc, names: &[$name, $($alias),*], check: algorithm.check as u128 }
        }),*]
    };
}

/// People write `crc32c`, `CRC-32C` and `CRC_32_C` for one name.
fn key(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
}

/// The names that end in `/` and this word, as `CRC-32/ETHERNET` does in `ethernet`, unless it is part
/// of other names too.
pub(super) fn in_use_by(word: &str) -> Option<String> {
    let wanted = key(word);
    let ending = |name: &str| name.split_once('/').map(|(_, ending)| key(ending));
    let names = CATALOGUE.iter().flat_map(|entry| entry.names.iter().copied());
    let found: Vec<&str> = names.filter(|name| key(name).contains(&wanted)).collect();
    let is_all = found.iter().all(|name| ending(name).as_ref() == Some(&wanted));
    (is_all && !found.is_empty()).then(|| found.join(" or "))
}

pub(super) fn find(name: &str) -> Result<Crc> {
    let wanted = key(name);
    let keyed = |entry: &'static Entry| entry.names.iter().map(move |name| (key(name), entry));
    let all = || CATALOGUE.iter().flat_map(keyed);
    all().find(|(key, _)| *key == wanted).map(|(_, entry)| entry.crc).ok_or_else(|| {
        if let Some(names) = in_use_by(&wanted) {
            return input_error!("{name:?} is not the whole name of a CRC")
                .hint(format!("try --algorithm {names}"));
        }
        let shared = all().filter(|(key, _)| key.contains(&wanted)).count() > 1;
        let fault = if shared { "is part of several CRCs' names" } else { "names no CRC" };
        let near = nearest_names(&wanted, all().map(|(key, entry)| (key, entry.names[0])));
        input_error!("{name:?} {fault}")
            .hint(format!("the nearest are {near}; `hdlgen list crcs` shows all"))
    })
}

pub(super) const CATALOGUE: &[Entry] = entries![
    CRC_3_GSM "CRC-3/GSM",
    CRC_3_ROHC "CRC-3/ROHC",
    CRC_4_G_704 "CRC-4/G-704" "CRC-4/ITU",
    CRC_4_INTERLAKEN "CRC-4/INTERLAKEN",
    CRC_5_EPC_C1G2 "CRC-5/EPC-C1G2" "CRC-5/EPC",
    CRC_5_G_704 "CRC-5/G-704" "CRC-5/ITU",
    CRC_5_USB "CRC-5/USB",
    CRC_6_CDMA2000_A "CRC-6/CDMA2000-A",
    CRC_6_CDMA2000_B "CRC-6/CDMA2000-B",
    CRC_6_DARC "CRC-6/DARC",
    CRC_6_G_704 "CRC-6/G-704" "CRC-6/ITU",
    CRC_6_GSM "CRC-6/GSM",
    CRC_7_MMC "CRC-7/MMC" "CRC-7",
    CRC_7_ROHC "CRC-7/ROHC",
    CRC_7_UMTS "CRC-7/UMTS",
    CRC_8_AUTOSAR "CRC-8/AUTOSAR",
    CRC_8_BLUETOOTH "CRC-8/BLUETOOTH",
    CRC_8_CDMA2000 "CRC-8/CDMA2000",
    CRC_8_DARC "CRC-8/DARC",
    CRC_8_DVB_S2 "CRC-8/DVB-S2",
    CRC_8_GSM_A "CRC-8/GSM-A",
    CRC_8_GSM_B "CRC-8/GSM-B",
    CRC_8_HITAG "CRC-8/HITAG",
    CRC_8_I_432_1 "CRC-8/I-432-1" "CRC-8/ITU",
    CRC_8_I_CODE "CRC-8/I-CODE",
    CRC_8_LTE "CRC-8/LTE",
    CRC_8_MAXIM_DOW "CRC-8/MAXIM-DOW" "CRC-8/MAXIM" "DOW-CRC",
    CRC_8_MIFARE_MAD "CRC-8/MIFARE-MAD",
    CRC_8_NRSC_5 "CRC-8/NRSC-5",
    CRC_8_OPENSAFETY "CRC-8/OPENSAFETY",
    CRC_8_ROHC "CRC-8/ROHC",
    CRC_8_SAE_J1850 "CRC-8/SAE-J1850",
    CRC_8_SMBUS "CRC-8/SMBUS" "CRC-8",
    CRC_8_TECH_3250 "CRC-8/TECH-3250" "CRC-8/AES" "CRC-8/EBU",
    CRC_8_WCDMA "CRC-8/WCDMA",
    CRC_10_ATM "CRC-10/ATM" "CRC-10" "CRC-10/I-610",
    CRC_10_CDMA2000 "CRC-10/CDMA2000",
    CRC_10_GSM "CRC-10/GSM",
    CRC_11_FLEXRAY "CRC-11/FLEXRAY" "CRC-11",
    CRC_11_UMTS "CRC-11/UMTS",
    CRC_12_CDMA2000 "CRC-12/CDMA2000",
    CRC_12_DECT "CRC-12/DECT" "X-CRC-12",
    CRC_12_GSM "CRC-12/GSM",
    CRC_12_UMTS "CRC-12/UMTS" "CRC-12/3GPP",
    CRC_13_BBC "CRC-13/BBC",
    CRC_14_DARC "CRC-14/DARC",
    CRC_14_GSM "CRC-14/GSM",
    CRC_15_CAN "CRC-15/CAN" "CRC-15",
    CRC_15_MPT1327 "CRC-15/MPT1327",
    CRC_16_ARC "CRC-16/ARC" "ARC" "CRC-16" "CRC-16/LHA" "CRC-IBM",
    CRC_16_CDMA2000 "CRC-16/CDMA2000",
    CRC_16_CMS "CRC-16/CMS",
    CRC_16_DDS_110 "CRC-16/DDS-110",
    CRC_16_DECT_R "CRC-16/DECT-R" "R-CRC-16",
    CRC_16_DECT_X "CRC-16/DECT-X" "X-CRC-16",
    CRC_16_DNP "CRC-16/DNP",
    CRC_16_EN_13757 "CRC-16/EN-13757",
    CRC_16_GENIBUS "CRC-16/GENIBUS" "CRC-16/DARC" "CRC-16/EPC" "CRC-16/EPC-C1G2" "CRC-16/I-CODE",
    CRC_16_GSM "CRC-16/GSM",
    CRC_16_IBM_3740 "CRC-16/IBM-3740" "CRC-16/AUTOSAR" "CRC-16/CCITT-FALSE",
    CRC_16_IBM_SDLC "CRC-16/IBM-SDLC" "CRC-16/ISO-HDLC" "CRC-16/ISO-IEC-14443-3-B" "CRC-16/X-25"
        "CRC-B" "X-25",
    CRC_16_ISO_IEC_14443_3_A "CRC-16/ISO-IEC-14443-3-A" "CRC-A",
    CRC_16_KERMIT "CRC-16/KERMIT" "CRC-16/BLUETOOTH" "CRC-16/CCITT" "CRC-16/CCITT-TRUE"
        "CRC-16/V-41-LSB" "CRC-CCITT" "KERMIT",
    CRC_16_LJ1200 "CRC-16/LJ1200",
    CRC_16_M17 "CRC-16/M17",
    CRC_16_MAXIM_DOW "CRC-16/MAXIM-DOW" "CRC-16/MAXIM",
    CRC_16_MCRF4XX "CRC-16/MCRF4XX",
    CRC_16_MODBUS "CRC-16/MODBUS" "MODBUS",
    CRC_16_NRSC_5 "CRC-16/NRSC-5",
    CRC_16_OPENSAFETY_A "CRC-16/OPENSAFETY-A",
    CRC_16_OPENSAFETY_B "CRC-16/OPENSAFETY-B",
    CRC_16_PROFIBUS "CRC-16/PROFIBUS" "CRC-16/IEC-61158-2",
    CRC_16_RIELLO "CRC-16/RIELLO",
    CRC_16_SPI_FUJITSU "CRC-16/SPI-FUJITSU" "CRC-16/AUG-CCITT",
    CRC_16_T10_DIF "CRC-16/T10-DIF",
    CRC_16_TELEDISK "CRC-16/TELEDISK",
    CRC_16_TMS37157 "CRC-16/TMS37157",
    CRC_16_UMTS "CRC-16/UMTS" "CRC-16/BUYPASS" "CRC-16/VERIFONE",
    CRC_16_USB "CRC-16/USB",
    CRC_16_XMODEM "CRC-16/XMODEM" "CRC-16/ACORN" "CRC-16/LTE" "CRC-16/V-41-MSB" "XMODEM" "ZMODEM",
    CRC_17_CAN_FD "CRC-17/CAN-FD",
    CRC_21_CAN_FD "CRC-21/CAN-FD",
    CRC_24_BLE "CRC-24/BLE",
    CRC_24_FLEXRAY_A "CRC-24/FLEXRAY-A",
    CRC_24_FLEXRAY_B "CRC-24/FLEXRAY-B",
    CRC_24_INTERLAKEN "CRC-24/INTERLAKEN",
    CRC_24_LTE_A "CRC-24/LTE-A",
    CRC_24_LTE_B "CRC-24/LTE-B",
    CRC_24_OPENPGP "CRC-24/OPENPGP" "CRC-24",
    CRC_24_OS_9 "CRC-24/OS-9",
    CRC_30_CDMA "CRC-30/CDMA",
    CRC_31_PHILIPS "CRC-31/PHILIPS",
    CRC_32_AIXM "CRC-32/AIXM" "CRC-32Q",
    CRC_32_AUTOSAR "CRC-32/AUTOSAR",
    CRC_32_BASE91_D "CRC-32/BASE91-D" "CRC-32D",
    CRC_32_BZIP2 "CRC-32/BZIP2" "CRC-32/AAL5" "CRC-32/DECT-B" "B-CRC-32",
    CRC_32_CD_ROM_EDC "CRC-32/CD-ROM-EDC",
    CRC_32_CKSUM "CRC-32/CKSUM" "CKSUM" "CRC-32/POSIX",
    CRC_32_ISCSI "CRC-32/ISCSI" "CRC-32C" "CRC-32/BASE91-C" "CRC-32/CASTAGNOLI"
        "CRC-32/INTERLAKEN" "CRC-32/NVME",
    CRC_32_ISO_HDLC "CRC-32/ISO-HDLC" "CRC-32" "CRC-32/ADCCP" "CRC-32/ETHERNET" "CRC-32/V-42"
        "CRC-32/XZ" "PKZIP",
    CRC_32_JAMCRC "CRC-32/JAMCRC" "JAMCRC",
    CRC_32_MEF "CRC-32/MEF",
    CRC_32_MPEG_2 "CRC-32/MPEG-2",
    CRC_32_XFER "CRC-32/XFER" "XFER",
    CRC_40_GSM "CRC-40/GSM",
    CRC_64_ECMA_182 "CRC-64/ECMA-182" "CRC-64",
    CRC_64_GO_ISO "CRC-64/GO-ISO",
    CRC_64_MS "CRC-64/MS",
    CRC_64_NVME "CRC-64/NVME",
    CRC_64_REDIS "CRC-64/REDIS",
    CRC_64_WE "CRC-64/WE",
    CRC_64_XZ "CRC-64/XZ" "CRC-64/GO-ECMA",
    CRC_82_DARC "CRC-82/DARC",
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_gives_the_published_check_value() {
        for entry in CATALOGUE {
            for name in entry.names {
                assert_eq!(find(&name.to_lowercase()).unwrap(), entry.crc, "{name}");
            }
            assert_eq!(entry.crc.check_value(), entry.check, "{}", entry.names[0]);
        }
    }

    #[test]
    fn a_message_with_its_own_crc_leaves_the_residue() {
        for Entry { crc, check, .. } in CATALOGUE {
            let register = crc.update(crc.start(), b"123456789");
            assert_eq!(crc.step(register, crc.trailer(*check)), crc.residue());
            assert_eq!(crc.step_back(crc.update(register, &[0; 3]), 24), register);
        }
        assert_eq!(find("crc32").unwrap().residue(), crc_catalog::CRC_32_ISO_HDLC.residue.into());
    }
}
