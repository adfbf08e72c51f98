// SPDX-License-Identifier: MIT OR Apache-2.0
/* Fields, errors, arithmetic and queues. */

#define BITS_OF(field) LARTVIO_##field##_MASK
#define MOST(field) (LARTVIO_##field##_MASK >> LARTVIO_##field##_SHIFT)
#define GET(field, word) (((word) & LARTVIO_##field##_MASK) >> LARTVIO_##field##_SHIFT)
#define PUT(field, value) (((uint32_t)(value) << LARTVIO_##field##_SHIFT) & LARTVIO_##field##_MASK)
/* Switches and status bits of both sides go in one word, the display's in its top half. */
#define ON_DISPLAY(field) (BITS_OF(field) << 16)
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Leaves the function with the call's error, if it gives one. */
#define TRY(call) \
	do { \
		enum lartvio_error tried = (call); \
		if (tried) \
			return tried; \
	} while (0)

static enum lartvio_error fail(struct lartvio *dev, enum lartvio_error error, const char *why)
{
	dev->why = why;
	return error;
}

static enum lartvio_error require(struct lartvio *dev, bool holds, const char *why)
{
	return holds ? LARTVIO_OK : fail(dev, LARTVIO_E_INVALID, why);
}

static enum lartvio_error need_part(struct lartvio *dev, bool is_built, const char *why)
{
	return is_built ? LARTVIO_OK : fail(dev, LARTVIO_E_NOT_BUILT, why);
}

static uint32_t peek(const struct lartvio *dev, uint32_t offset)
{
	return dev->bus.read(dev->bus.context, offset);
}

static void poke(const struct lartvio *dev, uint32_t offset, uint32_t value)
{
	dev->bus.write(dev->bus.context, offset, value);
}

static void delay(const struct lartvio *dev, uint32_t ns)
{
	dev->bus.delay_ns(dev->bus.context, ns);
}

static uint32_t least(uint32_t a, uint32_t b)
{
	return a < b ? a : b;
}

static uint32_t greatest(uint32_t a, uint32_t b)
{
	return a > b ? a : b;
}

static uint32_t between(uint32_t value, uint32_t low, uint32_t high)
{
	return least(greatest(value, low), high);
}

static int32_t bounded(int32_t value, int32_t low, int32_t high)
{
	return value < low ? low : value > high ? high : value;
}

static uint32_t divide_up(uint32_t top, uint32_t bottom)
{
	return top / bottom + (top % bottom != 0);
}

static uint32_t rounded_up(uint32_t value, uint32_t step)
{
	return step * divide_up(value, step);
}

/* By hand, since a 32-bit kernel has no library for it. `bottom` is below 2^63. */
static uint64_t divide(uint64_t top, uint64_t bottom)
{
	uint64_t rest = 0;
	int bit;

	for (bit = 0; bit < 64; bit++) {
		rest = rest << 1 | top >> 63;
		top <<= 1;
		if (rest >= bottom) {
			rest -= bottom;
			top |= 1;
		}
	}
	return top;
}

static struct lartvio_size size_of(uint32_t width, uint32_t height)
{
	struct lartvio_size size = { width, height };

	return size;
}

static bool is_same_size(struct lartvio_size a, struct lartvio_size b)
{
	return a.width == b.width && a.height == b.height;
}

static bool is_unset(struct lartvio_size size)
{
	return !size.width && !size.height;
}

static bool is_within(struct lartvio_size size, struct lartvio_size low, struct lartvio_size high)
{
	return low.width <= size.width && size.width <= high.width &&
	       low.height <= size.height && size.height <= high.height;
}

static bool is_inside(struct lartvio_rect rect, struct lartvio_size bounds)
{
	return is_within(rect.size, size_of(1, 1), bounds) &&
	       rect.x <= bounds.width - rect.size.width &&
	       rect.y <= bounds.height - rect.size.height;
}

static void push(struct lartvio_queue *queue, struct lartvio_buffer *buffer)
{
	struct lartvio_buffer **end = &queue->first;

	while (*end)
		end = &(*end)->next;
	buffer->next = NULL;
	buffer->queued = true;
	*end = buffer;
}

static uint32_t length_of(const struct lartvio_queue *queue)
{
	const struct lartvio_buffer *buffer;
	uint32_t length = 0;

	for (buffer = queue->first; buffer; buffer = buffer->next)
		length++;
	return length;
}

static struct lartvio_buffer *pop(struct lartvio_queue *queue)
{
	struct lartvio_buffer *buffer = queue->first;

	if (buffer)
		queue->first = buffer->next;
	return buffer;
}

/* Gives the first buffer back to the user. */
static struct lartvio_buffer *hand_back(struct lartvio_queue *queue)
{
	struct lartvio_buffer *buffer = pop(queue);

	if (buffer)
		buffer->queued = false;
	return buffer;
}
