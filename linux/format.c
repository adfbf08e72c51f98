// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Capture formats and the crop. What cannot be done is adjusted to the nearest that can. */

#include <linux/gcd.h>

#include "video.h"

static const struct pixel_format {
	u32 fourcc;
	u8 code;
	bool is_ycbcr;
} pixel_formats[] = {
	{ V4L2_PIX_FMT_UYVY, LARTVIO_FORMAT_UYVY, true },
	{ V4L2_PIX_FMT_YUYV, LARTVIO_FORMAT_YUYV, true },
	{ V4L2_PIX_FMT_YUV422P, LARTVIO_FORMAT_YUV422P, true },
	{ V4L2_PIX_FMT_YUV420, LARTVIO_FORMAT_YUV420P, true },
	{ V4L2_PIX_FMT_NV12, LARTVIO_FORMAT_NV12, true },
	{ V4L2_PIX_FMT_RGB24, LARTVIO_FORMAT_RGB24 },
	{ V4L2_PIX_FMT_BGR24, LARTVIO_FORMAT_BGR24 },
	{ V4L2_PIX_FMT_XBGR32, LARTVIO_FORMAT_XBGR32 },
	{ V4L2_PIX_FMT_RGB565, LARTVIO_FORMAT_RGB565 },
	{ V4L2_PIX_FMT_RGB555, LARTVIO_FORMAT_RGB555 },
	{ V4L2_PIX_FMT_HSV24, LARTVIO_FORMAT_HSV24 },
	{ V4L2_PIX_FMT_GREY, LARTVIO_FORMAT_GREY },
	{ V4L2_PIX_FMT_Y16, LARTVIO_FORMAT_Y16 },
	{ V4L2_PIX_FMT_SBGGR8, LARTVIO_FORMAT_SBGGR8 },
	{ LARTVIO_PIX_FMT_EDGES, LARTVIO_FORMAT_EDGES },
};

/* Of those that the design captures; or NULL. */
static const struct pixel_format *nth_format(struct lartvio_video *video, unsigned int index)
{
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(pixel_formats); n++) {
		if (lartvio_captures(&video->ld->core, pixel_formats[n].code) && !index--)
			return &pixel_formats[n];
	}
	return NULL;
}

/* The one with this code, or else the first. */
static const struct pixel_format *format_of_code(struct lartvio_video *video, u32 code)
{
	const struct pixel_format *pixel;
	unsigned int n;

	for (n = 0; (pixel = nth_format(video, n)); n++) {
		if (pixel->code == code)
			return pixel;
	}
	return nth_format(video, 0) ?: pixel_formats;
}

static u32 code_of(u32 fourcc)
{
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(pixel_formats); n++) {
		if (pixel_formats[n].fourcc == fourcc)
			return pixel_formats[n].code;
	}
	return U32_MAX;
}

/* The sizes that a format's crop can be scaled to. */
static struct v4l2_frmsize_stepwise sizes_of(struct lartvio_video *video,
					     const struct lartvio_capture_format *format)
{
	struct lartvio_sizes sizes = lartvio_capture_sizes(&video->ld->core, format);

	return (struct v4l2_frmsize_stepwise){
		.min_width = sizes.least.width, .max_width = sizes.most.width, .step_width = sizes.step.width,
		.min_height = sizes.least.height, .max_height = sizes.most.height, .step_height = sizes.step.height,
	};
}

static u32 nearest(u32 value, u32 low, u32 high, u32 step)
{
	return min(low + DIV_ROUND_CLOSEST(clamp(value, low, high) - low, step) * step, high);
}

void lartvio_format_adjust(struct lartvio_video *video, struct lartvio_capture_format *format)
{
	struct v4l2_frmsize_stepwise sizes;
	int pass;

	format->format = format_of_code(video, format->format)->code;
	format->alternate &= video->plan.interlaced;
	/* Rounding the height may bring in the second field, and with it a larger step. */
	for (pass = 0; pass < 2; pass++) {
		sizes = sizes_of(video, format);
		format->size.width = nearest(format->size.width, sizes.min_width, sizes.max_width,
					     sizes.step_width);
		format->size.height = nearest(format->size.height, sizes.min_height, sizes.max_height,
					      sizes.step_height);
	}
}

static enum v4l2_field field_of(struct lartvio_video *video,
				const struct lartvio_capture_format *format)
{
	if (!video->plan.interlaced)
		return V4L2_FIELD_NONE;
	if (format->alternate)
		return V4L2_FIELD_ALTERNATE;
	if (format->size.height <= format->crop.size.height / 2)
		return V4L2_FIELD_TOP;
	/* On 525 lines, plain INTERLACED would say that the bottom field is the earlier. */
	return format->standard == LARTVIO_STANDARD_NTSC || format->mode.interlaced ? V4L2_FIELD_INTERLACED_TB :
										      V4L2_FIELD_INTERLACED;
}

static bool has_choice_of_matrix(struct lartvio_video *video, const struct pixel_format *pixel)
{
	const struct lartvio_features *features = &video->ld->core.features;

	return pixel->is_ycbcr && features->source_bt709 && features->source != LARTVIO_SOURCE_KIND_OWN;
}

static struct v4l2_pix_format describe(struct lartvio_video *video,
				       const struct lartvio_capture_format *format)
{
	const struct pixel_format *pixel = format_of_code(video, format->format);
	struct v4l2_pix_format pix = {
		.width = format->size.width,
		.height = format->size.height,
		.pixelformat = pixel->fourcc,
		.field = field_of(video, format),
		.colorspace = video->source->standards ? V4L2_COLORSPACE_SMPTE170M : V4L2_COLORSPACE_SRGB,
	};
	struct lartvio_layout layout;

	lartvio_layout_of(format->size, pixel->code, &layout);
	pix.bytesperline = layout.stride;
	pix.sizeimage = layout.bytes;
	if (pixel->is_ycbcr) {
		bool is_hd = lartvio_capture_matrix(&video->ld->core, format) == LARTVIO_MATRIX_BT709;

		pix.ycbcr_enc = is_hd ? V4L2_YCBCR_ENC_709 : V4L2_YCBCR_ENC_601;
		pix.quantization = V4L2_QUANTIZATION_LIM_RANGE;
	}
	if (pixel->code == LARTVIO_FORMAT_HSV24)
		pix.hsv_enc = V4L2_HSV_ENC_180;
	if (pixel->code == LARTVIO_FORMAT_SBGGR8)
		pix.colorspace = V4L2_COLORSPACE_RAW;
	return pix;
}

/* Gives it to the C driver, with statistics if it can have them. */
int lartvio_format_apply(struct lartvio_video *video, struct lartvio_capture_format *format)
{
	struct lartvio *core = lartvio_lock(video->ld);
	enum lartvio_error error;

	format->statistics.on = true;
	error = lartvio_set_capture_format(core, format, NULL);
	if (error) {
		format->statistics.on = false;
		error = lartvio_set_capture_format(core, format, NULL);
	}
	return lartvio_finish(video->ld, error);
}

/* Makes it the format of the next stream. */
int lartvio_format_commit(struct lartvio_video *video, struct lartvio_capture_format *format)
{
	int ret;

	if (vb2_is_busy(&video->queue))
		return -EBUSY;
	/* The default follows the standard. */
	format->sampling.pixels = 0;
	ret = video->source->set_raster ? video->source->set_raster(video, format) : 0;
	if (!ret)
		ret = lartvio_format_apply(video, format);
	if (ret)
		return ret;
	video->plan = video->ld->core.capture_plan;
	video->pix = describe(video, &video->plan.format);
	return 0;
}

/* The same, with the whole picture of a new standard or mode. */
int lartvio_format_reset(struct lartvio_video *video, struct lartvio_capture_format *format)
{
	format->format = format_of_code(video, format->format)->code;
	format->crop = (struct lartvio_rect){};
	format->size = (struct lartvio_size){};
	return lartvio_format_commit(video, format);
}

int lartvio_enum_fmt(struct file *file, void *fh, struct v4l2_fmtdesc *desc)
{
	const struct pixel_format *pixel = nth_format(video_drvdata(file), desc->index);

	if (!pixel)
		return -EINVAL;
	desc->pixelformat = pixel->fourcc;
	if (has_choice_of_matrix(video_drvdata(file), pixel))
		desc->flags = V4L2_FMT_FLAG_CSC_YCBCR_ENC;
	if (pixel->code == LARTVIO_FORMAT_EDGES)
		strscpy(desc->description, "lartvio Edges", sizeof(desc->description));
	return 0;
}

/* From the raster that the source would send for so large a picture. */
static struct v4l2_frmsize_stepwise sizes_near(struct lartvio_video *video, struct lartvio_capture_format format, u32 length)
{
	format.size = (struct lartvio_size){ length, length };
	if (video->source->choose_raster)
		video->source->choose_raster(video, &format);
	format.size = format.crop.size;
	return sizes_of(video, &format);
}

int lartvio_enum_framesizes(struct file *file, void *fh, struct v4l2_frmsizeenum *sizes)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio_capture_format format = video->plan.format;

	format.format = code_of(sizes->pixel_format);
	format.alternate = false;
	if (sizes->index || !lartvio_captures(&video->ld->core, format.format))
		return -EINVAL;
	sizes->type = V4L2_FRMSIZE_TYPE_STEPWISE;
	sizes->stepwise = sizes_near(video, format, U32_MAX);
	sizes->stepwise.min_width = sizes_near(video, format, 0).min_width;
	sizes->stepwise.min_height = sizes_near(video, format, 0).min_height;
	if (format.format == LARTVIO_FORMAT_SBGGR8) {
		sizes->type = V4L2_FRMSIZE_TYPE_DISCRETE;
		sizes->discrete.width = format.crop.size.width;
		sizes->discrete.height = format.crop.size.height;
	}
	return 0;
}

int lartvio_g_fmt(struct file *file, void *fh, struct v4l2_format *fmt)
{
	struct lartvio_video *video = video_drvdata(file);

	fmt->fmt.pix = video->pix;
	return 0;
}

/* The height decides between one field and both, so that programs need not name either. */
static struct lartvio_capture_format try_pix(struct lartvio_video *video, struct v4l2_pix_format *pix)
{
	struct lartvio_capture_format format = video->plan.format;

	format.format = code_of(pix->pixelformat);
	format.size = (struct lartvio_size){ pix->width, pix->height };
	format.alternate = pix->field == V4L2_FIELD_ALTERNATE;
	format.matrix = LARTVIO_MATRIX_BY_SIZE;
	if (video->source->choose_raster)
		video->source->choose_raster(video, &format);
	lartvio_format_adjust(video, &format);
	if ((pix->flags & V4L2_PIX_FMT_FLAG_SET_CSC) &&
	    has_choice_of_matrix(video, format_of_code(video, format.format))) {
		if (pix->ycbcr_enc == V4L2_YCBCR_ENC_601)
			format.matrix = LARTVIO_MATRIX_BT601;
		else if (pix->ycbcr_enc == V4L2_YCBCR_ENC_709)
			format.matrix = LARTVIO_MATRIX_BT709;
	}
	*pix = describe(video, &format);
	return format;
}

int lartvio_try_fmt(struct file *file, void *fh, struct v4l2_format *fmt)
{
	try_pix(video_drvdata(file), &fmt->fmt.pix);
	return 0;
}

int lartvio_s_fmt(struct file *file, void *fh, struct v4l2_format *fmt)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio_capture_format format = try_pix(video, &fmt->fmt.pix);

	return lartvio_format_commit(video, &format);
}

int lartvio_g_selection(struct file *file, void *fh, struct v4l2_selection *selection)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio_rect rect = { .size = video->plan.source };

	if (selection->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;
	if (selection->target == V4L2_SEL_TGT_CROP)
		rect = video->plan.format.crop;
	else if (selection->target != V4L2_SEL_TGT_CROP_DEFAULT &&
		 selection->target != V4L2_SEL_TGT_CROP_BOUNDS)
		return -EINVAL;
	selection->r = (struct v4l2_rect){ rect.x, rect.y, rect.size.width, rect.size.height };
	return 0;
}

/* In steps, the way that the flags ask. */
static u32 crop_length(u32 asked, u32 whole, u32 step, u32 flags)
{
	u32 length = clamp(asked, min(LARTVIO_CROP_STEP, whole), whole);

	if (flags & V4L2_SEL_FLAG_GE)
		length += step - 1;
	else if (!(flags & V4L2_SEL_FLAG_LE))
		length += step / 2;
	return min(rounddown(length, step), whole);
}

static bool breaks_flags(u32 length, u32 asked, u32 flags)
{
	return ((flags & V4L2_SEL_FLAG_GE) && length < asked) ||
	       ((flags & V4L2_SEL_FLAG_LE) && length > asked);
}

/* An unscaled picture stays unscaled. Any other keeps its size, as far as the new crop allows. */
int lartvio_s_selection(struct file *file, void *fh, struct v4l2_selection *selection)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio_capture_format format = video->plan.format;
	struct lartvio_size whole = video->plan.source;
	struct lartvio_rect *crop = &format.crop;
	const struct v4l2_rect *asked = &selection->r;

	if (selection->type != V4L2_BUF_TYPE_VIDEO_CAPTURE || selection->target != V4L2_SEL_TGT_CROP)
		return -EINVAL;
	if (format.size.width == crop->size.width &&
	    format.size.height == crop->size.height >> format.alternate)
		format.size = whole;
	if (video->ld->core.features.any_size) {
		crop->size.width = crop_length(asked->width, whole.width, LARTVIO_CROP_STEP, selection->flags);
		crop->size.height = crop_length(asked->height, whole.height, 2, selection->flags);
		/* Only the whole picture may have a width that is no multiple of 4. */
		if (crop->size.width % LARTVIO_CROP_STEP)
			crop->size.height = whole.height;
		crop->x = round_down(clamp_t(s32, asked->left, 0, whole.width - crop->size.width), 2);
		crop->y = round_down(clamp_t(s32, asked->top, 0, whole.height - crop->size.height), 2);
	}
	if (breaks_flags(crop->size.width, asked->width, selection->flags) ||
	    breaks_flags(crop->size.height, asked->height, selection->flags))
		return -ERANGE;
	lartvio_format_adjust(video, &format);
	return lartvio_format_commit(video, &format) ?: lartvio_g_selection(file, fh, selection);
}

int lartvio_g_parm(struct file *file, void *fh, struct v4l2_streamparm *parm)
{
	struct lartvio_video *video = video_drvdata(file);
	u32 common = gcd(video->plan.seconds, video->plan.frames);

	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;
	parm->parm.capture = (struct v4l2_captureparm){
		.capability = video->source->set_rate ? V4L2_CAP_TIMEPERFRAME : 0,
		.timeperframe = { video->plan.seconds / common, video->plan.frames / common },
		.readbuffers = LARTVIO_READ_BUFFERS,
	};
	return 0;
}

int lartvio_s_parm(struct file *file, void *fh, struct v4l2_streamparm *parm)
{
	struct lartvio_video *video = video_drvdata(file);

	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;
	return video->source->set_rate(video, parm->parm.capture.timeperframe) ?: lartvio_g_parm(file, fh, parm);
}

int lartvio_enum_frameintervals(struct file *file, void *fh, struct v4l2_frmivalenum *interval)
{
	struct lartvio_video *video = video_drvdata(file);
	struct v4l2_pix_format pix = { interval->width, interval->height, interval->pixel_format };

	try_pix(video, &pix);
	if (pix.pixelformat != interval->pixel_format || pix.width != interval->width || pix.height != interval->height)
		return -EINVAL;
	interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
	return video->source->enum_rate(video, interval);
}

int lartvio_querycap(struct file *file, void *fh, struct v4l2_capability *cap)
{
	struct lartvio_video *video = video_drvdata(file);

	cap->capabilities |= video->node.device_caps | video->meta.node.device_caps;
	strscpy(cap->driver, KBUILD_MODNAME, sizeof(cap->driver));
	strscpy(cap->card, "lartvio", sizeof(cap->card));
	return 0;
}
