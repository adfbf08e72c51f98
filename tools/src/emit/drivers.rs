//! The C driver and the kernel module, as `emit` writes them.

/// Each file's name and text.
macro_rules! sources {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../../", $folder, "/", $name)))),*]
    };
}

const DRIVER: &[(&str, &str)] = sources!("c": "lartvio_driver.h" "lartvio_driver.c");
const PARTS: &[(&str, &str)] = sources!("c/parts":
    "adjust.c" "analogue.c" "area.c" "automatic.c" "basics.c" "camera.c" "capture.c" "capture_jobs.c"
    "capture_plan.c" "changes.c" "device.c" "display.c" "display_jobs.c" "display_plan.c"
    "display_registers.c" "edid.c" "enlarge.c" "following.c" "hdmi.c" "history.c" "i2c.c" "job.c" "layer.c" "layout.c" "lcd.c" "lcd_mode.c" "mode.c"
    "mode_choice.c" "monitor.c" "decoder.c" "overlay.c" "receiver.c" "sensor.c" "service.c" "sink.c" "source.c"
    "scaler.c" "statistics.c" "switches.c" "tables.c" "tally.c" "waits.c" "weights.c"
);

const MODULE: &[(&str, &str)] = sources!("linux":
    "Kbuild" "Makefile" "dkms.conf" "lartvio,video.yaml" "compat.h" "device.h" "kms.h" "video.h" "adapter.c"
    "analogue.c" "bridge.c" "camera.c" "capture.c" "clock.c" "connector.c" "core.c" "decoder.c" "display.c" "edges.c"
    "format.c" "framebuffer.c" "irq.c" "kms.c" "lock.c" "main.c" "overlay.c" "pages.c" "panel.c" "plane.c" "queue.c"
    "receiver.c" "signal.c" "statistics.c" "subdev.c" "userptr.c" "video.c"
);

/// A line, or the part that it includes, less that one's licence line.
fn expanded(line: &str) -> String {
    let included = |(name, _): &&(&str, &str)| line == format!("#include \"parts/{name}\"");
    match PARTS.iter().find(included) {
        Some((_, text)) => text.split_once('\n').unwrap_or_default().1.to_owned() + "\n",
        None => format!("{line}\n"),
    }
}

/// Its header, and one file to compile. Both need `STEM.h`. What is in them keeps its names.
pub fn c_driver(stem: &str) -> Vec<(String, String)> {
    let whole = |(name, text): &(&str, &str)| {
        let text = String::from_iter(text.lines().map(expanded));
        let text = text.replace("#include \"lartvio", &format!("#include \"{stem}"));
        (
            name.replacen(ROOT, stem, 1),
            text.trim_end().to_owned() + "\n",
        )
    };
    DRIVER.iter().map(whole).collect()
}

/// A folder that builds by itself, and so has its own copy of the C driver.
pub fn kernel_module() -> Vec<(String, String)> {
    let own = MODULE
        .iter()
        .map(|(name, text)| (name.to_string(), text.to_string()));
    own.chain(c_driver(ROOT))
        .chain([("lartvio.h".into(), super::registers::c_header())])
        .collect()
}

/// The root module's name, and the stem of every file, unless the user gives another.
pub const ROOT: &str = "lartvio";
