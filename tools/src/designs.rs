//! `lartvio designs`.

use lartvio_hdl::Design;

pub fn table() -> String {
    let describe = |design: Design| {
        let formats: Vec<_> = design.formats.iter().map(|format| format.name()).collect();
        format!(
            "{}\n  source   {:?}\n  memory   {:?}, up to {} MHz, FIFOs of {} words\n  capture  {}{}\n  display  {}\n  pages    {}\n  formats  {}\n",
            design.name,
            design.source,
            design.memory,
            f64::from(design.bus_hz()) / 1e6,
            design.fifo_depth,
            if design.any_size { "any window and scale" } else { "full and half size" },
            if design.lean { ", one job at a time" } else { "" },
            if design.display { "yes" } else { "no" },
            if design.page_tables { "scattered or contiguous" } else { "contiguous" },
            formats.join(" "),
        )
    };
    Design::all()
        .into_iter()
        .map(describe)
        .collect::<Vec<_>>()
        .join("\n")
}
