//! A converter's way from its ring: colours, upscaler, border and sink.

use crate::design::Design;
use crate::display::SinkPorts;
use lartvio_colorconv::{ColourOptions, OutputColours};
use lartvio_control::{ClockWatch, DisplayMode, DisplaySettings};
use lartvio_converter::{Plan, Switches, TestCard};
use lartvio_encoder_border::Border;
use lartvio_pipeline::{Place, Upscaler};
use lartvio_primitives::prelude::*;
use lartvio_primitives::SinkPart;

/// Its ports are the same at every width.
pub type NarrowOutput = Output<10, 11>;
pub type WideOutput = Output<12, 13>;

/// The script starts a job for each field. The widths are those of the display.
#[derive(LogicBlock, Default)]
pub struct Output<const X: usize, const X1: usize> {
    /// These three are the player's.
    pub clock: Signal<In, Clock>,
    pub switches: Signal<In, Switches>,
    pub clock_stopped: Signal<Out, Bit>,
    /// The rest are on this.
    pub sink_clock: Signal<Out, Clock>,
    /// These three are the frame lock's.
    pub raster_reset: Signal<Out, Bit>,
    pub is_second_profile: Signal<Out, Bit>,
    pub shows: Signal<In, Bit>,
    /// These are the ring's.
    pub job_reset: Signal<Out, Bit>,
    pub last_pixel: Signal<Out, Bits<12>>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,

    settings: DisplaySettings<X>,
    video_clock: Signal<Local, Clock>,
    waking: ResetBridge,
    job: ResetBridge,
    profile: ConfigLatch<Bit>,
    job_place: ConfigLatch<Place<X>>,
    job_mode: ConfigLatch<DisplayMode>,
    job_colour: ConfigLatch<Pixel>,
    colours: Slot<OutputColours>,
    upscaler: Slot<Upscaler>,
    has_upscaler: Param<Bit>,
    wants_card: Synchronizer<Bit>,
    test_card: Slot<TestCard>,
    has_test_card: Param<Bit>,
    border: Border<X, X1>,
    sink: Slot<SinkPorts>,
    watch: Slot<ClockWatch>,
}

impl<const X: usize, const X1: usize> Output<X, X1> {
    pub fn new(design: &Design, plan: &Plan, sink: SinkPart) -> Self {
        let is_fast = design.has_fast_display();
        let colours = ColourOptions {
            formats: &[plan.format()],
            sink,
            programmable: false,
            is_fast,
        };
        let upscaler = Upscaler::new(
            plan.width().next_power_of_two(),
            design.upscaler_taps,
            is_fast,
        );
        let width = plan.profiles[0].display.raster().width;
        Self {
            colours: OutputColours::slot(colours),
            upscaler: Slot::optional(plan.enlarges, upscaler),
            has_upscaler: Param::new(plan.enlarges),
            test_card: Slot::optional(plan.test_card, TestCard::new(width, sink.takes_rgb)),
            has_test_card: Param::new(plan.test_card),
            sink: Slot::new(sink.locked_logic.map(|make| make())),
            watch: Slot::optional(sink.hears_of_clock, ClockWatch::default()),
            ..Default::default()
        }
    }
}

impl<const X: usize, const X1: usize> Logic for Output<X, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        self.video_clock.next = self.sink.slot.clock.val();
        self.sink_clock.next = self.video_clock.val();
        clock!(
            self,
            video_clock,
            profile,
            job_place,
            job_mode,
            job_colour,
            colours,
            upscaler,
            wants_card,
            test_card,
            border
        );
        clock!(self, clock, waking, job, watch);
        self.waking.far_clock.next = self.video_clock.val();
        self.waking.run.next = self.switches.val().raster;
        self.job.far_clock.next = self.video_clock.val();
        self.job.run.next = self.switches.val().job;
        self.job_reset.next = self.job.far_reset.val();
        self.watch.far_clock.next = self.video_clock.val();
        self.watch.awake.next = self.waking.running.val();
        self.watch.frame_ended.next = !self.switches.val().job;
        self.clock_stopped.next = self.watch.was_stopped.val();
        self.profile.load.next = self.waking.far_reset.val();
        self.profile.d.next = self.switches.val().profile;
        self.is_second_profile.next = self.profile.q.val();
        self.raster_reset.next = self.waking.far_reset.val();
        self.job_place.load.next = self.job.far_reset.val();
        self.job_place.d.next = self.settings.place.val();
        self.job_mode.load.next = self.job.far_reset.val();
        self.job_mode.d.next = self.settings.mode.val();
        self.job_colour.load.next = self.job.far_reset.val();
        self.job_colour.d.next = self.settings.colour.val();
        self.last_pixel.next = self.job_mode.q.val().last_pixel;

        self.colours.reset.next = self.job.far_reset.val();
        self.colours.load.next = self.job.far_reset.val();
        self.colours.convert.next = true;
        self.colours.bt709.next = false;
        self.colours.pixel_in.next = self.pixel_in.val();
        self.colours.marks_in.next = self.marks_in.val();
        self.ready_in.next = self.colours.ready_in.val();
        if self.has_upscaler.val() {
            self.upscaler.reset.next = self.job.far_reset.val();
            self.upscaler.bus_clock.next = self.clock.val();
            self.upscaler.load.next = self.job.far_reset.val();
            self.upscaler.last_pixel.next = bits_as::<11>(self.job_mode.q.val().last_pixel);
            self.upscaler.pixel_in.next = self.colours.pixel_out.val();
            self.upscaler.marks_in.next = self.colours.marks_out.val();
            self.colours.ready_out.next = self.upscaler.ready_in.val();
            self.border.pixel_in.next = self.upscaler.pixel_out.val();
            self.border.marks_in.next = self.upscaler.marks_out.val();
            self.upscaler.ready_out.next = self.border.ready_in.val();
        } else {
            self.border.pixel_in.next = self.colours.pixel_out.val();
            self.border.marks_in.next = self.colours.marks_out.val();
            self.colours.ready_out.next = self.border.ready_in.val();
        }

        self.wants_card.d.next = self.switches.val().test_card;
        self.test_card.is_on.next = self.wants_card.q.val();
        self.test_card.scan.next = self.sink.slot.scan.val();
        self.test_card.colour_in.next = self.job_colour.q.val();
        self.border.colour.next = self.job_colour.q.val();
        if self.has_test_card.val() {
            self.border.colour.next = self.test_card.colour_out.val();
        }
        self.border.reset.next = self.job.far_reset.val() | !self.shows.val();
        self.border.place.next = self.job_place.q.val();
        self.border.in_picture.next = self.sink.slot.progress.val().in_picture;
        self.border.scan.next = self.sink.slot.scan.val();
        self.sink.slot.reset.next = self.waking.far_reset.val();
        self.sink.slot.may_begin.next = false;
        self.sink.slot.ready.next = false;
        self.sink.slot.dark.next = false;
        self.sink.slot.pixel.next = self.border.pixel.val();
    }
}
