//! The list of parts.

/// Calls a macro with every source and sink that lartvio has.
///
/// A part is `Variant code module "name" "about"`. The code is what `SOURCE_KIND` or `SINK_KIND`
/// reads. The module is the part's file in `src/parts/` of `hdl`, `host` and `sim`.
#[macro_export]
macro_rules! with_parts {
    ($callback:ident) => {
        $callback! {
            sources {
                Saa7113 0 saa7113 "saa7113" "BT.656 from an SAA7113 decoder."
                Videc 1 videc "videc" "A 12-bit ADC with an EL4583 sync separator."
                Composite 2 composite "composite" "A 12-bit ADC alone."
                Ov7660 3 ov7660 "ov7660" "An OV7660 camera, on an 8-bit port."
                Rgb 4 rgb_source "rgb" "24-bit RGB from a DVI receiver such as the TFP401, with an EDID."
                Axis 5 axis_source "axis" "AXI4-Stream video, with back-pressure."
                CompositeColour 6 composite_colour "composite-colour" "A 12-bit ADC alone, with PAL and NTSC decoded in colour."
            }
            sinks {
                Adv7171 0 adv7171 "adv7171" "An ADV7171 encoder, for PAL and NTSC."
                Rgb 1 rgb_sink "rgb" "A panel with 24 or 18 bits of parallel RGB."
                Lvds 2 lvds "lvds" "A panel with four or three LVDS lanes."
                Dvi 3 dvi "dvi" "A DVI or HDMI monitor."
                Axis 4 axis_sink "axis" "AXI4-Stream video, with back-pressure."
                Ssd1963 5 ssd1963 "ssd1963" "An SSD1963's panel of up to 864x480, on an 8080 bus."
                Ssd1289 6 ssd1289 "ssd1289" "An SSD1289's panel of 240x320, on an 8080 bus."
                Md050sd 7 md050sd "md050sd" "An MD050SD panel of 800x480, on an 8080 bus."
            }
        }
    };
}

/// The code of a part of the user's own.
pub const OWN_PART: u32 = 14;
/// What `SOURCE_KIND` reads in a design that does not capture.
pub const NO_SOURCE: u32 = 15;
/// The most pixels a line, and lines a frame, that any design carries.
pub const MAX_RASTER: u32 = 2048;
