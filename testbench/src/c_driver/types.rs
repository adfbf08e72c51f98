//! The structs of `lartvio_driver.h`, and the Rust driver's formats as those.

use lartvio_host as rust;

/// Each struct, with the fields that a test then checks against the header.
macro_rules! structs {
    ($($name:ident $c_name:literal { $($field:ident: $type:ty),* $(,)? })*) => {
        $(
            #[repr(C)]
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            pub struct $name { $(pub $field: $type),* }
        )*

        /// C that compiles only if these structs are the header's.
        pub fn layout_checks() -> String {
            let mut checks = Vec::new();
            $(
                checks.push(format!("sizeof(struct {}) == {}", $c_name, size_of::<$name>()));
                $(checks.push(format!(
                    "offsetof(struct {}, {}) == {}",
                    $c_name, stringify!($field), std::mem::offset_of!($name, $field)
                ));)*
            )*
            checks.push(format!("sizeof(struct lartvio) <= {}", size_of::<super::State>()));
            checks.push(format!("sizeof(struct lartvio_bus) == {}", size_of::<super::Hooks>()));
            String::from_iter(checks.iter().map(|check| format!("_Static_assert({check}, \"\");\n")))
        }
    };
}

structs! {
    Size "lartvio_size" { width: u32, height: u32 }
    Rect "lartvio_rect" { x: u32, y: u32, size: Size }
    Axis "lartvio_axis" { active: u32, front: u32, sync: u32, back: u32, sync_high: bool }
    Mode "lartvio_mode" { pixel_hz: u32, across: Axis, down: Axis, interlaced: bool }
    OwnRaster "lartvio_own_raster" { size: Size, total: Size, pixel_hz: u32, settings: u32 }
    Layout "lartvio_layout" {
        size: Size, line_bytes: u32, stride: u32, bytes: u32, chroma_stride: u32, starts: [u32; 3], ends: [u32; 3],
        matrix: u32,
    }
    Grid "lartvio_grid" { blocks: Size, block: Size, pitch: Size }
    Sums "lartvio_sums" { red: u16, green: u16, blue: u16, focus: u16 }
    Statistics "lartvio_statistics" { grid: Grid, sums: [[Sums; 8]; 12] }
    StatisticsOptions "lartvio_statistics_options" { on: bool, twelve_rows: bool, spread: u8, phase: u8 }
    Edges "lartvio_edges" { threshold: u8, filter: u8, pull: u8 }
    Adjustment "lartvio_adjustment" { brightness: i8, contrast: u8, saturation: u8 }
    Automatic "lartvio_automatic" { exposure: bool, white_balance: bool, target: u8 }
    Rows "lartvio_rows" { first: u32, end: u32 }
    Buffer "lartvio_buffer" {
        address: u32, offset: u32, bytes: u32, paged: bool, statistics: usize,
        sequence: u32, position: u32, faults: u32, oddities: u32, order: u32, time_ns: u64, wide: bool, rows: u32,
        next: usize, repeat: u32, queued: bool, live: bool, turned: bool, names_rows: bool, changed: Rows,
        deinterlace: u32, queued_at: u32, patience: u32, before: [usize; 3],
    }
    Sampling "lartvio_sampling" {
        back_porch: u32, skip_lines: u32, pixels: u32, pixel_wait: u32, offset: i32, gain: u32,
        automatic_gain: bool,
    }
    SensorMode "lartvio_sensor_mode" {
        resolution: u32, divider: u32, always_yuv: bool, href_low: bool, vsync_low: bool,
    }
    CaptureFormat "lartvio_capture_format" {
        standard: u32, format: u32, crop: Rect, size: Size, alternate: bool, keep_damaged: bool,
        strict: bool, sampling: Sampling, sensor: SensorMode, mode: Mode, own: OwnRaster,
        statistics: StatisticsOptions, matrix: u32, paged: bool,
    }
    Panel "lartvio_panel" {
        bits_18: bool, no_dither: bool, jeida: bool, falling_edge: bool, de_low: bool,
        pwm_hz: u32, power_us: u32, backlight_us: u32, off_us: u32,
    }
    Monitor "lartvio_monitor" { is_known: bool, hdmi: bool, audio: bool, either_range: bool }
    Raster "lartvio_raster" {
        standard: u32, embedded_codes: bool, hsync_trim: i32, mode: Mode, panel: Panel, own: OwnRaster,
        range: u32, monitor: Monitor,
    }
    DisplayFormat "lartvio_display_format" {
        raster: Raster, format: u32, size: Size, virtual_size: Size, stride: u32, pan_x: u32, pan_y: u32,
        place: Rect, enlarge: u32, aspect: Size, border: u32, bob: bool, adaptive: bool, weave: bool, alternate: bool,
        border_when_dry: bool, chroma_stride: u32, chroma_starts: [u32; 2], matrix: u32, paged: bool,
        screen_aspect: Size, filter: u32, scanlines: u32,
    }
    Controls "lartvio_controls" { brightness: u8, contrast: u8, saturation: u8, hue: i8 }
    SensorControls "lartvio_sensor_controls" {
        brightness: i8, contrast: u8, saturation: u8, mirror: bool, flip: bool,
    }
    Counters "lartvio_counters" {
        processed: u32, damaged: u32, lost: u32, frames: u32, last_faults: u32, irregular: u32,
        without_signal: u32, frame_times: u32,
    }
}

impl From<rust::Size> for Size {
    fn from(rust::Size { width, height }: rust::Size) -> Self {
        Self { width, height }
    }
}

impl From<rust::Rect> for Rect {
    fn from(rust::Rect { x, y, size }: rust::Rect) -> Self {
        let size = size.into();
        Self { x, y, size }
    }
}

impl From<rust::VideoMode> for Mode {
    fn from(mode: rust::VideoMode) -> Self {
        let axis = |axis: rust::AxisTiming| Axis {
            active: axis.active,
            front: axis.front,
            sync: axis.sync,
            back: axis.back,
            sync_high: axis.sync_high,
        };
        Self {
            pixel_hz: mode.pixel_hz,
            across: axis(mode.across),
            down: axis(mode.down),
            interlaced: mode.interlaced,
        }
    }
}

impl From<rust::OwnRaster> for OwnRaster {
    fn from(own: rust::OwnRaster) -> Self {
        Self {
            size: own.size.into(),
            total: own.total.into(),
            pixel_hz: own.pixel_hz,
            settings: own.settings,
        }
    }
}

impl From<rust::Sampling> for Sampling {
    fn from(sampling: rust::Sampling) -> Self {
        Self {
            back_porch: sampling.back_porch.into(),
            skip_lines: sampling.skip_lines.into(),
            pixels: sampling.pixels.into(),
            pixel_wait: sampling.pixel_wait.into(),
            offset: sampling.offset.into(),
            gain: sampling.gain.into(),
            automatic_gain: sampling.automatic_gain,
        }
    }
}

/// In C, all zeros stand for `None`.
fn or_zeros<T: Default>(value: Option<impl Into<T>>) -> T {
    value.map(Into::into).unwrap_or_default()
}

/// As an `enum lartvio_matrix`.
pub fn matrix_code(matrix: Option<rust::ColourMatrix>) -> u32 {
    matrix.map_or(0, |matrix| 1 + matrix as u32)
}

impl From<rust::CaptureFormat> for CaptureFormat {
    fn from(format: rust::CaptureFormat) -> Self {
        Self {
            standard: format.standard as u32,
            format: format.format.code(),
            crop: or_zeros(format.crop),
            size: or_zeros(format.size),
            alternate: format.fields == rust::Fields::Alternate,
            keep_damaged: format.on_damage == rust::OnDamage::Keep,
            strict: !format.tolerant,
            sampling: or_zeros(format.sampling),
            sensor: SensorMode {
                resolution: format.sensor.resolution as u32,
                divider: 0,
                always_yuv: format.sensor.always_yuv,
                href_low: format.sensor.href_low,
                vsync_low: format.sensor.vsync_low,
            },
            mode: or_zeros(format.mode),
            own: or_zeros(format.own),
            statistics: or_zeros(format.statistics),
            matrix: matrix_code(format.matrix),
            paged: format.paged,
        }
    }
}

impl From<rust::StatisticsOptions> for StatisticsOptions {
    fn from(options: rust::StatisticsOptions) -> Self {
        Self {
            on: true,
            twelve_rows: options.double,
            spread: options.spread,
            phase: options.phase as u8,
        }
    }
}

impl From<rust::EdgeOptions> for Edges {
    fn from(options: rust::EdgeOptions) -> Self {
        Self {
            threshold: options.threshold,
            filter: options.filter as u8,
            pull: options.pull,
        }
    }
}

impl From<rust::Adjustment> for Adjustment {
    fn from(
        rust::Adjustment {
            brightness,
            contrast,
            saturation,
            ..
        }: rust::Adjustment,
    ) -> Self {
        Self {
            brightness,
            contrast,
            saturation,
        }
    }
}

impl From<rust::Automatic> for Automatic {
    fn from(
        rust::Automatic {
            exposure,
            white_balance,
            target,
            ..
        }: rust::Automatic,
    ) -> Self {
        Self {
            exposure,
            white_balance,
            target,
        }
    }
}

impl From<rust::PanelOptions> for Panel {
    fn from(panel: rust::PanelOptions) -> Self {
        Self {
            bits_18: panel.bits_18,
            no_dither: !panel.dither,
            jeida: panel.jeida,
            falling_edge: panel.falling_edge,
            de_low: panel.de_low,
            pwm_hz: panel.pwm_hz,
            power_us: panel.waits.power.as_micros() as u32,
            backlight_us: panel.waits.backlight.as_micros() as u32,
            off_us: panel.waits.off.as_micros() as u32,
        }
    }
}

impl From<rust::MonitorSupport> for Monitor {
    fn from(
        rust::MonitorSupport {
            hdmi,
            audio,
            either_range,
            ..
        }: rust::MonitorSupport,
    ) -> Self {
        Self {
            is_known: true,
            hdmi,
            audio,
            either_range,
        }
    }
}

impl From<rust::DisplayFormat> for DisplayFormat {
    fn from(format: rust::DisplayFormat) -> Self {
        let shape = |ratio: Option<(u32, u32)>| {
            or_zeros(ratio.map(|(wide, high)| rust::Size::new(wide, high)))
        };
        let [r, g, b] = format.border_rgb.unwrap_or(format.border.to_rgb());
        Self {
            raster: Raster {
                standard: format.standard as u32,
                embedded_codes: format.timing == rust::Timing::EmbeddedCodes,
                hsync_trim: format.hsync_trim.into(),
                mode: or_zeros(format.mode),
                panel: format.panel.into(),
                own: or_zeros(format.own),
                range: format.range as u32,
                monitor: or_zeros(format.monitor),
            },
            format: format.format.code(),
            size: format.size.into(),
            virtual_size: or_zeros(format.virtual_size),
            enlarge: format.enlarge as u32,
            aspect: shape(format.aspect),
            screen_aspect: shape(format.screen_aspect),
            border: u32::from_be_bytes([0, r, g, b]),
            bob: format.deinterlace == rust::Deinterlace::Bob,
            adaptive: format.deinterlace == rust::Deinterlace::Adaptive,
            weave: format.deinterlace == rust::Deinterlace::Weave,
            filter: format.filter.map_or(0, |filter| 1 + filter as u32),
            scanlines: format.scanlines.into(),
            alternate: format.fields == rust::Fields::Alternate,
            border_when_dry: format.when_dry == rust::WhenDry::Border,
            matrix: matrix_code(format.matrix),
            paged: format.paged,
            ..Self::default()
        }
    }
}
