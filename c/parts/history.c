// SPDX-License-Identifier: MIT OR Apache-2.0
/* The fields around a queued buffer, which the deinterlacer reads. */

static bool is_whole_video(const struct lartvio_buffer *captured)
{
	return !captured->faults && is_interlaced(captured);
}

/* Whether its fields come straight after those of `last`, and both are whole. */
static bool continues(const struct lartvio_buffer *buffer, const struct lartvio_buffer *last)
{
	if (!buffer->live || !last->live)
		return !buffer->live && !last->live;
	return is_whole_video(buffer) && is_whole_video(last) && buffer->sequence == last->sequence + 1 &&
	       buffer->position == last->position + 1 &&
	       (buffer->order == LARTVIO_TOP_FIRST || buffer->order != last->order) &&
	       buffer->rows == last->rows && buffer->wide == last->wide;
}

/* The deinterlacer is to take `next`, which may be NULL, for what follows it. */
static bool leads_to(const struct lartvio_buffer *buffer, const struct lartvio_buffer *next)
{
	return next && next->before[0] == buffer;
}

/* The first way to show live interlaced video that all allows. */
static enum deinterlace best_deinterlace(struct lartvio *dev, const struct lartvio_buffer *buffer)
{
	struct lartvio_display_plan own = dev->display_plan, tried;
	uint32_t buffers = 1u + !!dev->shown + length_of(&dev->display.waiting) + length_of(&dev->display.done) +
			   length_of(&dev->capture.waiting) + length_of(&dev->capture.done);
	bool has_buffers = buffers >= (own.format.alternate ? LARTVIO_ADAPTIVE_FIELDS : LARTVIO_ADAPTIVE_FRAMES);
	uint32_t way = own.format.adaptive || has_buffers ? ADAPTIVE : BOB;
	const char *why = dev->why;

	suit_frame(&own, buffer->wide, buffer->rows);
	own.format.paged |= buffer->paged;
	for (; way != WEAVE; way--) {
		own.format.adaptive = way == ADAPTIVE;
		own.format.bob = way == BOB;
		if (!lartvio_try_display_format(dev, &own.format, &tried))
			break;
	}
	dev->why = why;
	return (enum deinterlace)way;
}

/* Settles how a buffer that is about to wait is deinterlaced, and which fields it follows. */
static void place_in_video(struct lartvio *dev, struct lartvio_buffer *buffer)
{
	const struct lartvio_display_format *format = &dev->display_plan.format;
	const struct lartvio_mode *mode = &format->raster.mode;
	const struct lartvio_capture_plan *capture = plan_in_force(dev);
	struct lartvio_buffer *last = dev->replaced ? NULL : dev->shown, *each;
	uint32_t period = buffer->live ? (uint32_t)divide(capture->frame_ns, 1000u << capture->format.alternate) : 0;

	for (each = dev->display.waiting.first; each; each = each->next)
		last = each;
	if (last && !continues(buffer, last))
		last = NULL;
	if (view_by(dev, format, buffer, BOB, false).field == NO_FIELD)
		buffer->deinterlace = WEAVE;
	else if (!buffer->live || format->bob || format->weave)
		buffer->deinterlace = deinterlace_of(format);
	else
		buffer->deinterlace = last ? last->deinterlace : best_deinterlace(dev, buffer);
	if (buffer->deinterlace != ADAPTIVE)
		last = NULL;
	buffer->before[0] = last;
	buffer->before[1] = last && format->alternate ? last->before[0] : NULL;
	buffer->before[2] = last && format->alternate ? last->before[1] : NULL;
	dev->stale |= last && dev->neighbours[1].is_last;
	buffer->queued_at = dev->display.counters.frames;
	buffer->patience = 0;
	/* It may be the first picture of 240p, which has no use for the next and would be overtaken by it. */
	if (!last && format->alternate && !format->adaptive)
		return;
	/* A source that is a little slower than the screen counts as just as fast. */
	if (buffer->deinterlace == ADAPTIVE && mode->pixel_hz)
		buffer->patience = divide_up(period - period / 64,
					     (uint32_t)divide(1000000ull * total_of(&mode->across) * total_of(&mode->down), mode->pixel_hz));
}

/* The buffer with the field that comes so many after a picture; or NULL. */
static const struct lartvio_buffer *neighbour(const struct lartvio_buffer *buffer, struct view view,
					      const struct lartvio_buffer *next, int fields)
{
	int buffers = view.half == NO_FIELD ? fields : ((int)view.half + fields + 4) / 2 - 2;

	if (buffers > 0)
		return leads_to(buffer, next) ? next : NULL;
	return buffers ? buffer->before[-1 - buffers] : buffer;
}

static struct lartvio_neighbours neighbours_of(const struct lartvio_buffer *buffer, struct view view,
					       const struct lartvio_buffer *next)
{
	bool is_last = !neighbour(buffer, view, next, 1);
	struct lartvio_neighbours all = {
		{ neighbour(buffer, view, next, is_last ? -3 : 1), neighbour(buffer, view, next, -1), neighbour(buffer, view, next, -2) },
		is_last
	};

	return all.buffers[0] && all.buffers[1] && all.buffers[2] ? all : (struct lartvio_neighbours){ { NULL }, is_last };
}

static bool job_reads(const struct lartvio_neighbours *job, const struct lartvio_buffer *buffer)
{
	return job->buffers[0] == buffer || job->buffers[1] == buffer || job->buffers[2] == buffer;
}

static bool comes_after(const struct lartvio_buffer *later, const struct lartvio_buffer *buffer)
{
	return later->before[0] == buffer || later->before[1] == buffer || later->before[2] == buffer;
}

/* The deinterlacer reads it, or will. */
static bool is_history(const struct lartvio *dev, const struct lartvio_buffer *buffer)
{
	const struct lartvio_buffer *later;

	for (later = dev->display.waiting.first; later; later = later->next) {
		if (comes_after(later, buffer))
			return true;
	}
	return job_reads(&dev->neighbours[0], buffer) || job_reads(&dev->neighbours[1], buffer) ||
	       (dev->shown && comes_after(dev->shown, buffer));
}
