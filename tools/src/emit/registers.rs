//! The register map as a C header, an SVD file and the manual's reference page.

use lartvio_host::chips::ColourStandard;
use lartvio_host::sa1100::REGISTER_BASE;
use lartvio_regmap::{with_parts, Access, Bank, Field, Format, Register, Standard};
use lartvio_regmap::{
    FAULTS, NO_SOURCE, ODDITIES, OWN_PART, PAGE_BYTES, PAGE_VALID, REGISTERS, WRONG_ENDS,
};
use lartvio_regmap::{FURTHER_BASE, FURTHER_REGISTERS, SIGNATURE, SLOW_CLOCK_KEY};

const FURTHER: &str = "Registers from 0x100 on cannot be read. To write one, write its offset less 0x100 to CHOICE, and then its value to FURTHER.";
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

macro_rules! kinds {
    (
        sources { $($source:ident $source_code:tt $source_file:ident $source_name:tt $source_about:tt)* }
        sinks { $($sink:ident $sink_code:tt $sink_file:ident $sink_name:tt $sink_about:tt)* }
    ) => {
        /// What `SOURCE_KIND` and `SINK_KIND` can read, by name.
        pub(super) const SOURCE_KINDS: &[(&str, u32)] =
            &[$(($source_name, $source_code),)* ("own", OWN_PART), ("none", NO_SOURCE)];
        pub(super) const SINK_KINDS: &[(&str, u32)] = &[$(($sink_name, $sink_code),)* ("own", OWN_PART)];
    };
}

with_parts!(kinds);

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
        group("SOURCE_KIND", SOURCE_KINDS),
        group("SINK_KIND", SINK_KINDS),
        group("PAGE", &[("bytes", PAGE_BYTES), ("valid", PAGE_VALID)]),
    ]
    .concat()
}

pub fn c_header() -> String {
    let mut text = format!("/* SPDX-License-Identifier: MIT OR Apache-2.0 */\n/* {NOTICE} */\n#ifndef LARTVIO_H\n#define LARTVIO_H\n\n");
    text += &format!("#define LARTVIO_SIGNATURE_VALUE {SIGNATURE:#010x}u\n#define LARTVIO_SLOW_CLOCK_KEY_VALUE {SLOW_CLOCK_KEY:#06x}u\n\n");
    text += &codes();
    for (bit, (name, about)) in FAULTS.iter().chain(WRONG_ENDS).enumerate() {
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
    text += &format!("\n/* {FURTHER} */\n#define LARTVIO_FURTHER_BASE {FURTHER_BASE:#x}u\n");
    for register in REGISTERS.iter().chain(FURTHER_REGISTERS) {
        text += &format!(
            "\n/* {}{} */\n#define LARTVIO_{} {:#04x}u\n",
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

pub fn svd() -> String {
    let escape = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;");
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<!-- {NOTICE} -->\n\
         <device schemaVersion=\"1.3\">\n  <name>lartvio</name>\n  <version>{}</version>\n  \
         <description>Video capture and output controller</description>\n  <addressUnitBits>8</addressUnitBits>\n  \
         <width>32</width>\n  <size>32</size>\n  <peripherals>\n    <peripheral>\n      <name>LARTVIO</name>\n      \
         <baseAddress>{REGISTER_BASE:#010x}</baseAddress>\n      \
         <addressBlock><offset>0</offset><size>0x100</size><usage>registers</usage></addressBlock>\n      <registers>\n",
        env!("CARGO_PKG_VERSION")
    );
    for register in REGISTERS {
        // What depends on the design or on time has no reset value.
        let known = !register.mask(Access::ReadOnly);
        text += &format!(
            "        <register>\n          <name>{}</name>\n          <description>{}{}</description>\n          \
             <addressOffset>{:#04x}</addressOffset>\n          <resetValue>0</resetValue>\n          \
             <resetMask>{known:#010x}</resetMask>\n          <fields>\n",
            register.name,
            escape(register.about),
            when_written(register),
            register.offset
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
            let access = match access {
                Access::ReadWrite => "read-write",
                Access::ReadOnly => "read-only",
                Access::Strobe => "write-only",
            };
            text += &format!(
                "            <field><name>{name}</name><description>{}</description><bitOffset>{shift}</bitOffset>\
                 <bitWidth>{width}</bitWidth><access>{access}</access></field>\n",
                escape(about)
            );
        }
        text += "          </fields>\n        </register>\n";
    }
    text + "      </registers>\n    </peripheral>\n  </peripherals>\n</device>\n"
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
         {FURTHER} The SVD file leaves them out.\n\n\
         Format codes: {}.\n\nFault bits 11 to 14 are the `WRONG_ENDS` fields, as the drivers give them.\n\n| Fault bit | Name | Cause |\n|---|---|---|\n",
        formats.join(", ")
    );
    for (bit, (name, about)) in FAULTS.iter().chain(WRONG_ENDS).enumerate() {
        text += &format!("| {bit} | {name} | {about} |\n");
    }
    text += "\n| Oddity bit | Name | Cause |\n|---|---|---|\n";
    for (bit, (name, about)) in ODDITIES.iter().enumerate() {
        text += &format!("| {bit} | {name} | {about} |\n");
    }
    for register in REGISTERS.iter().chain(FURTHER_REGISTERS) {
        text += &format!(
            "\n## {:#04x} {}\n\n{}{}\n\n| Bits | Field | Access | Meaning |\n|---|---|---|---|\n",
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
                Access::ReadWrite if register.offset >= FURTHER_BASE => "write",
                Access::ReadWrite => "read, write",
                Access::ReadOnly => "read",
                Access::Strobe => "write 1",
            };
            text += &format!("| {bits} | {name} | {access} | {about} |\n");
        }
    }
    text
}
