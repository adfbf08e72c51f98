// SPDX-License-Identifier: MIT OR Apache-2.0
/* The device as a whole: probing and closing. */

static void read_features(struct lartvio *dev)
{
	uint32_t word = peek(dev, LARTVIO_FEATURES), capture = peek(dev, LARTVIO_CAPTURE_FEATURES);
	uint32_t display = peek(dev, LARTVIO_DISPLAY_FEATURES), clocks = peek(dev, LARTVIO_PIXEL_CLOCKS);
	struct lartvio_features *features = &dev->features;

	features->source = GET(SOURCE_KIND, capture);
	features->sink = GET(SINK_KIND, display);
	features->formats = peek(dev, LARTVIO_FORMATS);
	features->fifo_depth = 1u << GET(FIFO_DEPTH_LOG2, word);
	features->enlarger_width = (1u << GET(ENLARGER_WIDTH_LOG2, display)) & ~1u;
	features->display = GET(HAS_DISPLAY, word);
	features->any_size = GET(HAS_ANY_SIZE, word);
	features->area_filter = GET(HAS_AREA_FILTER, capture);
	features->four_taps = GET(HAS_FOUR_TAPS, display);
	features->deinterlacer = GET(HAS_DEINTERLACER, display);
	features->lean = GET(IS_LEAN, word);
	features->page_tables = GET(HAS_PAGE_TABLES, word);
	features->axi = GET(HAS_AXI, word);
	features->source_interlaced = !GET(SOURCE_IS_PROGRESSIVE, capture);
	features->source_wide = GET(CAPTURE_IS_WIDE, capture);
	features->sink_interlaced = !GET(SINK_IS_PROGRESSIVE, display);
	features->sink_wide = GET(DISPLAY_IS_WIDE, display);
	features->sink_takes_rgb = GET(SINK_TAKES_RGB, display);
	features->statistics = GET(HAS_STATISTICS, capture);
	features->key = GET(HAS_KEY, display);
	features->adjuster = GET(HAS_ADJUSTER, display);
	features->source_bt709 = GET(CAPTURE_HAS_BT709, capture);
	features->sink_bt709 = GET(DISPLAY_HAS_BT709, display);
	features->axi_width = 32u << GET(BEAT_WORDS_LOG2, word);
	features->source_max_hz = GET(MAX_SOURCE_CLOCK, clocks) * LARTVIO_PIXEL_CLOCK_STEP_HZ;
	features->sink_max_hz = GET(MAX_SINK_CLOCK, clocks) * LARTVIO_PIXEL_CLOCK_STEP_HZ;
	features->edge_rounds = GET(EDGE_ROUNDS, capture);
}

static enum lartvio_error identify(struct lartvio *dev)
{
	const struct lartvio_features *features = &dev->features;
	uint32_t hz = dev->bus.clock_hz;

	if (peek(dev, LARTVIO_ID) != LARTVIO_SIGNATURE_VALUE)
		return fail(dev, LARTVIO_E_NO_BOARD, "no lartvio core: the ID register reads otherwise");
	if (GET(VERSION_MAJOR, peek(dev, LARTVIO_VERSION)) != LARTVIO_VERSION_MAJOR_VALUE)
		return fail(dev, LARTVIO_E_NO_BOARD,
			    "the core's register map has another version; use the driver that was emitted with it");
	read_features(dev);
	TRY(need_part(dev, (KNOWN_SOURCES >> features->source & 1) &&
			   (!features->display || (KNOWN_SINKS >> features->sink & 1)),
		      "the design has a source or a sink that this driver does not know"));
	return require(dev, features->axi ? hz >= LARTVIO_MIN_BUS_HZ :
					    hz >= LARTVIO_LART_MIN_HZ && hz <= LARTVIO_LART_FAST_HZ,
		       "the bus clock must be at least 1 MHz, and on LART from 54 to 110.592 MHz");
}

static void allow_bus_master(struct lartvio *dev, bool allowed)
{
	if (dev->bus.allow_bus_master)
		dev->bus.allow_bus_master(dev->bus.context, allowed);
}

static enum lartvio_error reset_core(struct lartvio *dev)
{
	poke(dev, LARTVIO_COMMAND, BITS_OF(RESET));
	/* A burst that was left waiting needs the bus to end. */
	allow_bus_master(dev, true);
	return await_idle(dev, BITS_OF(CAPTURE_BUSY) | ON_DISPLAY(DISPLAY_BUSY));
}

enum lartvio_error lartvio_open(struct lartvio *dev, const struct lartvio_bus *bus)
{
	struct lartvio_bus kept = *bus;
	enum lartvio_error error;

	*dev = (struct lartvio){
		.bus = kept, .why = "no error",
		.controls = { LARTVIO_NOMINAL_BRIGHTNESS, LARTVIO_NOMINAL_CONTRAST, LARTVIO_NOMINAL_SATURATION, 0 },
		.edges = { LARTVIO_USUAL_EDGE_THRESHOLD, LARTVIO_EDGE_FILTER_NONE, LARTVIO_USUAL_EDGE_PULL },
		.exposure = first_exposure, .next_exposure = first_exposure,
		.adjustment = { 0, LARTVIO_NOMINAL_ADJUSTMENT, LARTVIO_NOMINAL_ADJUSTMENT },
	};
	error = identify(dev);
	if (!error)
		error = reset_core(dev);
	if (error)
		allow_bus_master(dev, false);
	else
		write_general_settings(dev);
	return error;
}

enum lartvio_error lartvio_close(struct lartvio *dev)
{
	enum lartvio_error error;

	TRY(lartvio_capture_off(dev));
	TRY(lartvio_display_off(dev));
	/* The reset would cut a panel off at once. */
	TRY(lartvio_sleep_display(dev));
	error = reset_core(dev);
	dev->control = 0;
	dev->capture.power = POWER_ASLEEP;
	allow_bus_master(dev, false);
	return error;
}

const char *lartvio_why(const struct lartvio *dev)
{
	return dev->why;
}

struct lartvio_counters lartvio_capture_counters(const struct lartvio *dev)
{
	return dev->capture.counters;
}

struct lartvio_counters lartvio_display_counters(const struct lartvio *dev)
{
	return dev->display.counters;
}
