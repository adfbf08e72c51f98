// SPDX-License-Identifier: MIT OR Apache-2.0
/* What both directions share: where a frame lies, and what it asks of the bus. */

/* Which lines of a picture each field has. */
struct field_lines {
	uint32_t first[2], step, count[2];
};

/* What a channel moves for one frame: a picture of `width` pixels, from a corner in its buffer. */
struct transfer {
	const struct lartvio_layout *layout;
	uint32_t format, x, y, width;
	struct field_lines lines;
};

static uint32_t pixels_ns(const struct lartvio_mode *mode, uint32_t pixels)
{
	return mode->pixel_hz ? (uint32_t)divide(pixels * 1000000000ull, mode->pixel_hz) : 0;
}

static bool is_in_dram(uint32_t address, uint32_t bytes)
{
	size_t n;

	for (n = 0; n < COUNT_OF(lart_chunks); n++) {
		if (address >= lart_chunks[n] && address + bytes <= lart_chunks[n] + LARTVIO_LART_CHUNK_BYTES)
			return true;
	}
	return false;
}

static enum lartvio_error check_buffer(struct lartvio *dev, const struct lartvio_buffer *buffer,
				       uint32_t needed)
{
	uint32_t span = buffer->offset + buffer->bytes, alignment = 4;
	const char *why = NULL;

	if (buffer->paged) {
		TRY(need_part(dev, dev->features.page_tables, "this design has no page tables"));
		span = 4 * divide_up(span, LARTVIO_PAGE_BYTES);
		while (alignment < span)
			alignment *= 2;
	}
	if (buffer->bytes < needed)
		why = "the buffer is too small for the format";
	else if (buffer->offset + buffer->bytes < buffer->bytes || buffer->address + span < span)
		why = "the buffer reaches past the last address";
	else if (buffer->paged && span > 4 * LARTVIO_TABLE_ENTRIES)
		why = "a page table has at most 4,096 entries";
	else if (buffer->address % alignment || buffer->offset % 4)
		why = "a buffer must begin on a word, and a page table on a power of two that holds it";
	else if (!dev->features.axi && !is_in_dram(buffer->address, span))
		why = "the buffer does not lie within one of LART's 8 MB chunks of DRAM";
	return why ? fail(dev, LARTVIO_E_BUFFER, why) : LARTVIO_OK;
}

/* Writes the page of a channel, and those of any further planes. */
static void write_transfer(struct lartvio *dev, uint32_t channel, const struct lartvio_buffer *buffer,
			   const struct transfer *transfer)
{
	const struct lartvio_layout *layout = transfer->layout;
	const struct format *format = &formats[transfer->format];
	const struct field_lines *lines = &transfer->lines;
	uint32_t base = buffer->offset + (buffer->paged ? 0 : buffer->address), planes = format->chroma_planes, n;

	for (n = 0; n <= planes; n++) {
		uint32_t page = LARTVIO_CHANNEL_PAGE(channel + n), sharing = n ? format->chroma_lines : 1;
		uint32_t stride = n ? layout->chroma_stride : layout->stride;
		uint32_t left = n ? transfer->x / planes : transfer->x * format->bytes;
		uint32_t bytes = n ? transfer->width / planes : transfer->width * format->bytes;
		uint32_t corner = base + layout->starts[n] + transfer->y / sharing * stride + left / 4 * 4;

		poke(dev, page + LARTVIO_CHANNEL_START0, corner + lines->first[0] * stride);
		poke(dev, page + LARTVIO_CHANNEL_START1, corner + lines->first[1] * stride);
		poke(dev, page + LARTVIO_CHANNEL_LIMIT, base + (planes ? layout->ends[n] : buffer->bytes));
		poke(dev, page + LARTVIO_CHANNEL_STRIDE, lines->step * stride);
		poke(dev, page + LARTVIO_CHANNEL_LINE, PUT(LAST_BYTE, left % 4 + bytes - 1));
		poke(dev, page + LARTVIO_CHANNEL_LINES,
		     PUT(LINES0, lines->count[0] / sharing) | PUT(LINES1, lines->count[1] / sharing));
		poke(dev, page + LARTVIO_CHANNEL_TABLE, buffer->paged ? buffer->address | BITS_OF(PAGED) : 0);
	}
}

/* With planes, the FIFO holds YUYV, and each word of it takes two clocks to part or to join. */
static void set_line_load(struct lartvio_load *load, uint32_t format, struct lartvio_size size, bool paged)
{
	load->line_bytes = size.width * formats[format].packed_bytes;
	load->beat_bytes = formats[format].chroma_planes ? 0 : load->line_bytes;
	load->lines = greatest(size.height, 1);
	load->format = format;
	load->paged = paged;
}

/* How many fewer beats a line takes than it has words. Only its `beat_bytes` fill whole beats of a wide bus. */
static uint32_t saved_beats(const struct lartvio *dev, const struct lartvio_load *load)
{
	return load->beat_bytes / 4 - divide_up(load->beat_bytes / 4, dev->features.axi_width / 32);
}

/* On AXI, with the waits that nothing overlaps, and a stall on a quarter of the clocks. */
static uint32_t line_clocks(const struct lartvio *dev, const struct lartvio_load *load, bool paged)
{
	uint32_t planes = formats[load->format].chroma_planes, sharing = formats[load->format].chroma_lines;
	uint32_t words = divide_up(load->line_bytes * (sharing + 1), 8 * sharing);
	uint32_t pieces = (planes > 0) + divide_up(planes, sharing);
	/* Before a page's entry is read, the bursts in flight must end. */
	uint32_t lookups = pieces * LARTVIO_PAGE_WAIT + 2 * LARTVIO_PAGE_WAIT * words / (LARTVIO_PAGE_BYTES / 4);

	return (words - saved_beats(dev, load)) * 4 / 3 + pieces * LARTVIO_PLANE_WAIT + paged * lookups;
}

static enum lartvio_error check_waits(struct lartvio *dev, const struct lartvio_load *load, bool paged)
{
	/* What the FIFO holds can be moved in the blanking. */
	uint32_t held = least(4 * (dev->features.fifo_depth - LARTVIO_FIFO_SLACK) / load->line_bytes, load->lines);
	uint64_t lines_a_second = divide((uint64_t)load->lines_a_second * (load->lines - held), load->lines);

	if (dev->features.axi && (paged || formats[load->format].chroma_planes) &&
	    line_clocks(dev, load, paged) * lines_a_second > dev->bus.clock_hz)
		return fail(dev, LARTVIO_E_BANDWIDTH,
			    "planes or pages wait too long for memory; choose another format, or a faster clock");
	return LARTVIO_OK;
}

/* Whether a stream can use a buffer that is its own already. */
static enum lartvio_error check_use(struct lartvio *dev, const struct lartvio_buffer *buffer,
				    const struct lartvio_layout *layout, const struct lartvio_load *load)
{
	TRY(check_buffer(dev, buffer, layout->bytes));
	return check_waits(dev, load, buffer->paged);
}

/* The same for each that waits. */
static enum lartvio_error check_waiting(struct lartvio *dev, const struct lartvio_stream *stream,
					const struct lartvio_layout *layout, const struct lartvio_load *load)
{
	const struct lartvio_buffer *buffer;

	for (buffer = stream->waiting.first; buffer; buffer = buffer->next)
		TRY(check_use(dev, buffer, layout, load));
	return LARTVIO_OK;
}

/* Whether it can take another. */
static enum lartvio_error check_room(struct lartvio *dev, const struct lartvio_stream *stream,
				     const struct lartvio_buffer *buffer)
{
	uint32_t held = length_of(&stream->waiting) + length_of(&stream->done);

	if (buffer->queued)
		return fail(dev, LARTVIO_E_BUFFER, "the buffer is queued already");
	if (held + (stream == &dev->display && dev->shown) >= LARTVIO_MAX_BUFFERS)
		return fail(dev, LARTVIO_E_STATE, "the queue is full");
	return LARTVIO_OK;
}

/* The bus clocks that a word takes. */
static uint32_t word_clocks(const struct lartvio *dev, const struct lartvio_load *load)
{
	return dev->features.axi ? 1u + (formats[load->format].chroma_planes > 0) :
				   dev->bus.clock_hz <= LARTVIO_LART_SLOW_HZ ? 2 : 3;
}

/* Refuses a stream that needs too much of the bus, beside the other one if that is on. */
static enum lartvio_error check_load(struct lartvio *dev, const struct lartvio_load *one,
				     const struct lartvio_load *other, bool other_is_on)
{
	const struct lartvio_load *loads[2] = { one, other };
	uint32_t hz = dev->bus.clock_hz;
	bool by_channel = dev->features.axi && (one->line_ns || (other_is_on && other->line_ns));
	uint64_t clocks[2] = { 0, 0 }, total;
	int n;

	for (n = 0; n <= other_is_on; n++) {
		uint32_t words = divide_up(loads[n]->line_bytes, 4);

		clocks[n] = (uint64_t)(words * word_clocks(dev, loads[n]) - saved_beats(dev, loads[n]) +
				       (256 + words) * LARTVIO_BURST_OVERHEAD / 256) * loads[n]->lines_a_second;
	}
	total = by_channel ? clocks[clocks[1] > clocks[0]] : clocks[0] + clocks[1];
	if (divide(total * 100, hz) > (by_channel ? LARTVIO_AXI_LOAD_LIMIT : LARTVIO_LOAD_LIMIT))
		return fail(dev, LARTVIO_E_BANDWIDTH,
			    "the formats need too much of the bus; choose smaller ones, or a faster clock");
	for (n = 0; n <= other_is_on; n++) {
		/* It counts on three quarters of the clocks that the other stream leaves. */
		uint64_t left = (hz - (by_channel ? 0 : clocks[1 - n])) * 3 / 4;
		uint32_t moved = (uint32_t)divide(left * loads[n]->line_ns, 1000000000u) / word_clocks(dev, loads[n]);
		uint32_t words = divide_up(loads[n]->line_bytes, 4);

		moved = (uint32_t)divide((uint64_t)moved * words, words - saved_beats(dev, loads[n]));
		TRY(check_waits(dev, loads[n], loads[n]->paged));
		if (loads[n]->line_ns && words - least(words, moved) + LARTVIO_FIFO_SLACK > dev->features.fifo_depth)
			return fail(dev, LARTVIO_E_BANDWIDTH,
				    "in each line the bus falls further behind than the FIFO holds");
	}
	return LARTVIO_OK;
}
