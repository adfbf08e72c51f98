// SPDX-License-Identifier: MIT OR Apache-2.0
/* Each side's switches, and the core's time. */

/* A side's DMA. While draining it has been told to stop, and may still touch its buffer. */
enum { ENGINE_IDLE, ENGINE_RUNNING, ENGINE_DRAINING };
/* A side's chip. Lost is asleep, because the core was reset behind the driver's back. */
enum { POWER_ASLEEP, POWER_AWAKE, POWER_LOST };
/* What a display job that the core has not yet taken will do. */
enum { CHANGE_NONE, CHANGE_FLIP, CHANGE_TURN, CHANGE_REFRESH, CHANGE_DRY };

static enum lartvio_error core_was_reset(struct lartvio *dev)
{
	return fail(dev, LARTVIO_E_CORE_RESET, "the core was reset; turn the stream on again");
}

static enum lartvio_error check_awake(struct lartvio *dev, const struct lartvio_stream *stream)
{
	if (stream->power == POWER_LOST)
		return core_was_reset(dev);
	if (stream->power == POWER_ASLEEP)
		return fail(dev, LARTVIO_E_STATE, "the stream is off or asleep");
	return LARTVIO_OK;
}

static void write_general_settings(struct lartvio *dev)
{
	if (dev->bus.clock_hz <= LARTVIO_LART_SLOW_HZ)
		poke(dev, LARTVIO_BUS_TIMING, LARTVIO_SLOW_CLOCK_KEY_VALUE);
	if (!dev->bus.host_masks)
		poke(dev, LARTVIO_INTERRUPT_MASK, BITS_OF(IRQ_ENABLE));
}

static void advance_clock(struct lartvio *dev, uint32_t ticks)
{
	dev->ticks += (ticks - dev->last_ticks) & MOST(TICKS);
	dev->last_ticks = ticks;
}

static void lose_stream(struct lartvio_stream *stream)
{
	if (stream->engine == ENGINE_RUNNING)
		stream->engine = ENGINE_DRAINING;
	if (stream->power == POWER_AWAKE)
		stream->power = POWER_LOST;
}

/* If this returns true, discard register values read before the call. */
static bool notice_reset(struct lartvio *dev)
{
	uint32_t ticks;

	if (!dev->control || peek(dev, dev->control & 0xffff ? LARTVIO_CAPTURE_CONTROL : LARTVIO_DISPLAY_CONTROL))
		return false;
	ticks = GET(TICKS, peek(dev, LARTVIO_TIME));
	if (ticks < dev->last_ticks)
		dev->last_ticks = 0;
	advance_clock(dev, ticks);
	dev->control = 0;
	dev->submitted = 0;
	dev->pending = CHANGE_NONE;
	lose_stream(&dev->capture);
	lose_stream(&dev->display);
	return true;
}

/* For switches of one side. Fails only if the core has been reset, which leaves every switch off. */
static enum lartvio_error set_switches(struct lartvio *dev, uint32_t switches, bool on)
{
	if (notice_reset(dev))
		return core_was_reset(dev);
	/* With nothing switched on, a reset leaves no trace. */
	if (!dev->control && on)
		write_general_settings(dev);
	dev->control = on ? dev->control | switches : dev->control & ~switches;
	if (switches >> 16)
		poke(dev, LARTVIO_DISPLAY_CONTROL, dev->control >> 16);
	else
		poke(dev, LARTVIO_CAPTURE_CONTROL, dev->control & 0xffff);
	return LARTVIO_OK;
}

/* Fails if a reset during a wait has undone the step before. */
static enum lartvio_error switch_on_after(struct lartvio *dev, uint32_t earlier, uint32_t next)
{
	return dev->control & earlier ? set_switches(dev, next, true) : core_was_reset(dev);
}

static void read_clock(struct lartvio *dev)
{
	uint32_t ticks = GET(TICKS, peek(dev, LARTVIO_TIME));

	if (ticks >= dev->last_ticks || !notice_reset(dev))
		advance_clock(dev, ticks);
}

/* The time of a value of TICKS that is no later than the last reading. */
static uint64_t time_of(const struct lartvio *dev, uint32_t ticks)
{
	uint32_t age = (dev->last_ticks - ticks) & MOST(TICKS), hz = dev->bus.clock_hz;
	uint64_t clocks = (dev->ticks > age ? dev->ticks - age : 0) * CLOCKS_A_TICK;
	uint64_t seconds = divide(clocks, hz);

	return seconds * 1000000000u + divide((clocks - seconds * hz) * 1000000000u, hz);
}

uint64_t lartvio_now_ns(struct lartvio *dev)
{
	read_clock(dev);
	return time_of(dev, dev->last_ticks);
}

static bool is_busy(const struct lartvio *dev, uint32_t bits)
{
	return (bits & 0xffff && peek(dev, LARTVIO_CAPTURE_STATUS) & bits & 0xffff) ||
	       (bits >> 16 && peek(dev, LARTVIO_DISPLAY_STATUS) & bits >> 16);
}

static enum lartvio_error await_idle(struct lartvio *dev, uint32_t bits)
{
	uint32_t us;

	for (us = 0; us < STOP_TIMEOUT_US; us++) {
		delay(dev, 1000);
		if (!is_busy(dev, bits))
			return LARTVIO_OK;
	}
	return fail(dev, LARTVIO_E_TIMEOUT, "timed out waiting for memory to finish a burst");
}

static void begin_halt(struct lartvio *dev, struct lartvio_stream *stream, uint32_t enable)
{
	if (stream->engine == ENGINE_RUNNING) {
		set_switches(dev, enable, false);
		stream->engine = ENGINE_DRAINING;
	}
}

/* As far as the core can tell. */
static bool has_raster(struct lartvio *dev)
{
	return dev->capture.power == POWER_AWAKE && GET(SOURCE_SIGNAL, peek(dev, LARTVIO_CAPTURE_STATUS));
}

static enum lartvio_error need_source(struct lartvio *dev)
{
	return need_part(dev, dev->features.source != LARTVIO_SOURCE_KIND_NONE,
			 "this design has no source to capture from");
}

static enum lartvio_error need_format(struct lartvio *dev, const struct lartvio_stream *stream)
{
	return stream->has_format ? LARTVIO_OK : fail(dev, LARTVIO_E_STATE, "set a format first");
}
