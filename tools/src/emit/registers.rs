//! The register map as a C header, an SVD file and the manual's reference page.

use lartvio_host::chips::ColourStandard;
use lartvio_host::sa1100::REGISTER_BASE;
use lartvio_regmap::{
    limit, registers, Access, Bank, Channel, Field, Format, Register, SinkKind, SourceKind,
    Standard,
};
use lartvio_regmap::{FAULTS, MAP_BYTES, ODDITIES, PAGES, PAGE_BYTES, PAGE_VALID};
use lartvio_regmap::{SIGNATURE, SLOW_CLOCK_KEY, VERSION};
use svd_encoder::encode;
use svd_rs::{self as svd, ValidateLevel::Strict};

const NOTICE: &str = "Generated from regmap/ by lartvio; do not edit.";

fn when_written(register: &Register) -> &'static str {
    match register.bank {
        _ if register
            .fields
            .iter()
            .all(|field| field.access == Access::ReadOnly) =>
        {
            ""
        }
        _ if Channel::at(register.offset).is_some() => " It takes writes when its channel does.",
        Bank::General => " A write acts at once.",
        Bank::CaptureJob => {
            " Part of the next capture job; writes are ignored while CAPTURE_PENDING."
        }
        Bank::DisplayJob => {
            " Part of the next display job; writes are ignored while DISPLAY_PENDING."
        }
        Bank::DisplayAsleep => " Writes are ignored while DISPLAY_AWAKE.",
    }
}

/// `NtscJapan` as `NTSC_JAPAN`.
fn shouted(name: &str) -> String {
    let mut text = String::new();
    for letter in name.replace('-', "_").chars() {
        if letter.is_ascii_uppercase() && !text.is_empty() {
            text.push('_');
        }
        text.push(letter.to_ascii_uppercase());
    }
    text
}

fn codes() -> String {
    let group = |prefix: &str, codes: &[(&str, u32)]| {
        let line = |(name, code): &(&str, u32)| {
            format!("#define LARTVIO_{prefix}_{} {code}u\n", shouted(name))
        };
        String::from_iter(codes.iter().map(line)) + "\n"
    };
    let formats = Format::ALL.iter().map(|one| (one.name(), one.code()));
    let standards = Standard::ALL.iter().map(|one| (one.name(), *one as u32));
    let colours = Vec::from_iter(ColourStandard::ALL.iter().map(|one| format!("{one:?}")));
    let colours = colours.iter().map(String::as_str).zip(0..);
    [
        group("FORMAT", &Vec::from_iter(formats)),
        group("STANDARD", &Vec::from_iter(standards)),
        group("COLOUR", &Vec::from_iter(colours)),
        group(
            "SOURCE_KIND",
            &Vec::from_iter(
                SourceKind::ALL
                    .iter()
                    .map(|(kind, name)| (*name, *kind as u32)),
            ),
        ),
        group(
            "SINK_KIND",
            &Vec::from_iter(
                SinkKind::ALL
                    .iter()
                    .map(|(kind, name)| (*name, *kind as u32)),
            ),
        ),
        group("PAGE", &[("bytes", PAGE_BYTES), ("valid", PAGE_VALID)]),
    ]
    .concat()
}

pub fn c_header() -> String {
    let mut text = format!("/* SPDX-License-Identifier: MIT OR Apache-2.0 */\n/* {NOTICE} */\n#ifndef LARTVIO_H\n#define LARTVIO_H\n\n");
    text += &format!("#define LARTVIO_SIGNATURE_VALUE {SIGNATURE:#010x}u\n#define LARTVIO_SLOW_CLOCK_KEY_VALUE {SLOW_CLOCK_KEY:#06x}u\n\n");
    text += &format!("#define LARTVIO_VERSION_MAJOR_VALUE {}u\n\n", VERSION[0]);
    text += &codes();
    text += "/* The drivers' limits and defaults. regmap/src/limit.rs explains each. */\n";
    for (name, value) in limit::FACTS {
        text += &format!("#define LARTVIO_{name} {value}u\n");
    }
    text += "\n";
    for (bit, (name, about)) in FAULTS.iter().enumerate() {
        text += &format!(
            "#define LARTVIO_FAULT_{name} {:#05x}u /* {about} */\n",
            1 << bit
        );
    }
    for (bit, (name, about)) in ODDITIES.iter().enumerate() {
        text += &format!(
            "#define LARTVIO_ODDITY_{name} {:#x}u /* {about} */\n",
            1 << bit
        );
    }
    text += &format!("\n/* Add this to the offset of a CHANNEL register. */\n#define LARTVIO_CHANNEL_PAGE(channel) ({:#x}u * (channel))\n", Channel::PAGE_BYTES);
    for channel in Channel::all().filter(|one| !one.about().is_empty()) {
        text += &format!(
            "#define LARTVIO_{}_CHANNEL {}u /* {} */\n",
            channel.name(),
            channel.0,
            channel.about()
        );
    }
    for register in registers() {
        text += &format!(
            "\n/* {}{} */\n#define LARTVIO_{} {:#05x}u\n",
            register.about,
            when_written(register),
            register.name,
            register.offset
        );
        for field @ Field {
            name, about, shift, ..
        } in register.fields
        {
            text += &format!("#define LARTVIO_{name}_SHIFT {shift} /* {about} */\n#define LARTVIO_{name}_MASK {:#010x}u\n", field.mask());
        }
    }
    text + "\n#endif\n"
}

fn svd_register(register: &Register, base: u32) -> Result<svd::RegisterCluster, svd::SvdError> {
    let field = |field: &Field| {
        let access = match field.access {
            Access::ReadWrite => svd::Access::ReadWrite,
            Access::ReadOnly => svd::Access::ReadOnly,
            Access::Strobe => svd::Access::WriteOnly,
        };
        let info = svd::FieldInfo::builder()
            .name(field.name.into())
            .description(Some(field.about.into()));
        let info = info
            .bit_offset(field.shift)
            .bit_width(field.width)
            .access(Some(access));
        Ok(info.build(Strict)?.single())
    };
    // What depends on the design or on time has no reset value, nor has RAM.
    let known = u64::from(!register.mask(Access::ReadOnly)) * u64::from(register.words == 1);
    let info = svd::RegisterInfo::builder()
        .name(register.name.to_owned() + if register.words > 1 { "[%s]" } else { "" })
        .description(Some(register.about.to_owned() + when_written(register)))
        .address_offset(register.offset - base)
        .properties(
            svd::RegisterProperties::new()
                .reset_value(Some(0))
                .reset_mask(Some(known)),
        )
        .fields(Some(
            register
                .fields
                .iter()
                .map(field)
                .collect::<Result<_, svd::SvdError>>()?,
        ))
        .build(Strict)?;
    let dim = (register.words > 1)
        .then(|| svd_array(register.words, 4))
        .transpose()?;
    Ok(info.maybe_array(dim).into())
}

fn svd_array(count: u32, bytes: u32) -> Result<svd::DimElement, svd::SvdError> {
    svd::DimElement::builder()
        .dim(count)
        .dim_increment(bytes)
        .build(Strict)
}

fn svd_device() -> Result<svd::Device, svd::SvdError> {
    let among = |in_channel: bool| -> Result<Vec<_>, svd::SvdError> {
        let chosen = registers().filter(|one| Channel::at(one.offset).is_some() == in_channel);
        chosen
            .map(|one| svd_register(one, Channel::BASE * u32::from(in_channel)))
            .collect()
    };
    let names = Vec::from_iter(Channel::all().map(Channel::name)).join(", ");
    let channels = svd::ClusterInfo::builder()
        .name("CHANNEL[%s]".into())
        .description(Some(format!("The DMA channels: {names}.")))
        .address_offset(Channel::BASE)
        .children(among(true)?)
        .build(Strict)?
        .array(svd_array(
            Channel::all().count() as u32,
            Channel::PAGE_BYTES,
        )?);
    let block = svd::AddressBlock::builder()
        .offset(0)
        .size(MAP_BYTES)
        .usage(svd::AddressBlockUsage::Registers);
    let peripheral = svd::PeripheralInfo::builder()
        .name("LARTVIO".into())
        .base_address(REGISTER_BASE.into())
        .address_block(Some(vec![block.build(Strict)?]))
        .registers(Some([among(false)?, vec![channels.into()]].concat()));
    svd::Device::builder()
        .name("lartvio".into())
        .version(env!("CARGO_PKG_VERSION").into())
        .description(format!("Video capture and output controller. {NOTICE}"))
        .address_unit_bits(8)
        .width(32)
        .default_register_properties(svd::RegisterProperties::new().size(Some(32)))
        .peripherals(vec![peripheral.build(Strict)?.single()])
        .build(Strict)
}

pub fn svd() -> String {
    let device = svd_device().expect("the map is a valid device");
    encode(&device).expect("a valid device can be written") + "\n"
}

pub fn reference_page() -> String {
    let formats: Vec<_> = Format::ALL
        .iter()
        .map(|format| format!("{} `{format}`", format.code()))
        .collect();
    let mut text = format!(
        "# Registers\n\n<!-- {NOTICE} `make generated` rewrites it. -->\n\n\
         All registers are 32 bits wide and take whole words only. Everything that can be written is 0 at power-up. \
         Bits that a design has no use for read as 0; on LART that includes address bits 31:28, 26 and 25. `lartvio emit` writes the same \
         map as a C header and an SVD file. [The driver](driver.md#without-the-rust-driver) gives the order of writes.\n\n\
         Every register reads back what it holds, except for the job registers of a single-job design. The registers of an absent block read as 0.\n\n\
         Format codes: {}.\n\n| Fault bit | Name | Cause |\n|---|---|---|\n",
        formats.join(", ")
    );
    for (bit, (name, about)) in FAULTS.iter().enumerate() {
        text += &format!("| {bit} | {name} | {about} |\n");
    }
    text += "\n| Irregularity bit | Name | Cause |\n|---|---|---|\n";
    for (bit, (name, about)) in ODDITIES.iter().enumerate() {
        text += &format!("| {bit} | {name} | {about} |\n");
    }
    text += "\n| Channel | Page | Name | Takes writes | Moves |\n|---|---|---|---|---|\n";
    for channel in Channel::all().filter(|one| !one.about().is_empty()) {
        let when = [
            "At any time",
            "Unless CAPTURE_PENDING",
            "Unless DISPLAY_PENDING",
            "Unless DISPLAY_AWAKE",
        ][channel.bank() as usize];
        text += &format!(
            "| {} | {:#05x} | {} | {when} | {} |\n",
            channel.0,
            channel.offset(Channel::BASE),
            channel.name(),
            channel.about()
        );
    }
    for register in registers() {
        if let Some((title, _)) = PAGES
            .iter()
            .find(|(_, page)| page[0].offset == register.offset)
        {
            text += &format!("\n## {title}\n");
        }
        let words = match register.words {
            1 => String::new(),
            words => format!(", {words} words"),
        };
        text += &format!(
"\n### {:#05x} {}{words}\n\n{}{}\n\n| Bits | Field | Access | Meaning |\n|---|---|---|---|\n",
            register.offset,
            register.name,
            register.about,
            when_written(register)
        );
        for Field {
            name,
            about,
            shift,
            width,
            access,
            ..
        } in register.fields
        {
            let bits = if *width == 1 {
                shift.to_string()
            } else {
                format!("{}:{shift}", shift + width - 1)
            };
            let access = match access {
                Access::ReadWrite => "read, write",
                Access::ReadOnly => "read",
                Access::Strobe => "write 1",
            };
            text += &format!("| {bits} | {name} | {access} | {about} |\n");
        }
    }
    text
}
