// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The core's page tables, from scatter lists. */

#include <linux/dma-mapping.h>
#include <linux/highmem.h>
#include <linux/log2.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "device.h"


/* For a buffer of this length that begins anywhere in a page. */
int lartvio_table_alloc(struct device *dev, struct lartvio_table *table, size_t bytes)
{
	size_t entries = min_t(size_t, DIV_ROUND_UP(bytes, LARTVIO_PAGE_BYTES) + 1, LARTVIO_TABLE_ENTRIES);

	/* Coherent memory is aligned to its size, as the core needs it. */
	table->size = roundup_pow_of_two(entries * sizeof(*table->entries));
	table->entries = dma_alloc_coherent(dev, table->size, &table->address, GFP_KERNEL);
	return table->entries ? 0 : -ENOMEM;
}

void lartvio_table_free(struct device *dev, struct lartvio_table *table)
{
	if (table->entries)
		dma_free_coherent(dev, table->size, table->entries, table->address);
	table->entries = NULL;
}

/* Makes `buffer` the first `bytes` of the list. Only its two ends may lie within pages. */
int lartvio_table_fill(struct lartvio_table *table, struct sg_table *sgt, size_t bytes,
		       struct lartvio_buffer *buffer)
{
	u32 offset = sg_dma_address(sgt->sgl) & (LARTVIO_PAGE_BYTES - 1);
	size_t count = 0, covered = 0;
	struct scatterlist *sg;
	unsigned int n;

	if (offset % 4 || offset + bytes > table->size / sizeof(*table->entries) * LARTVIO_PAGE_BYTES)
		return -EINVAL;
	for_each_sgtable_dma_sg(sgt, sg, n) {
		size_t length = min_t(size_t, sg_dma_len(sg), bytes - covered);
		u64 page = sg_dma_address(sg), end = page + length;

		if (!length)
			break;
		if (end > SZ_4G || (n && (page | (offset + covered)) & (LARTVIO_PAGE_BYTES - 1)))
			return -EINVAL;
		for (page = round_down(page, LARTVIO_PAGE_BYTES); page < end; page += LARTVIO_PAGE_BYTES)
			table->entries[count++] = cpu_to_le32(page | LARTVIO_PAGE_VALID);
		covered += length;
	}
	if (covered < bytes)
		return -EINVAL;
	*buffer = (struct lartvio_buffer){
		.address = table->address, .offset = offset, .bytes = bytes, .paged = true
	};
	return 0;
}

static int map_pages(struct device *dev, struct lartvio_pages *pages, size_t bytes, u16 filling)
{
	size_t size = PAGE_ALIGN(bytes);
	struct scatterlist *sg;
	unsigned int n;
	int ret;

	pages->memory = vmalloc_32(size);
	if (!pages->memory || sg_alloc_table(&pages->sgt, size >> PAGE_SHIFT, GFP_KERNEL))
		return -ENOMEM;
	memset16(pages->memory, filling, size / sizeof(filling));
	flush_kernel_vmap_range(pages->memory, size);
	for_each_sgtable_sg(&pages->sgt, sg, n)
		sg_set_page(sg, vmalloc_to_page(pages->memory + n * PAGE_SIZE), PAGE_SIZE, 0);
	ret = dma_map_sgtable(dev, &pages->sgt, DMA_BIDIRECTIONAL, 0);
	pages->is_mapped = !ret;
	return ret ?: lartvio_table_alloc(dev, &pages->table, bytes) ?:
		      lartvio_table_fill(&pages->table, &pages->sgt, bytes, &pages->buffer);
}

/* Or NULL. The CPU leaves them alone from here on. */
struct lartvio_pages *lartvio_pages_alloc(struct device *dev, size_t bytes, u16 filling)
{
	struct lartvio_pages *pages = kzalloc(sizeof(*pages), GFP_KERNEL);

	if (pages && map_pages(dev, pages, bytes, filling)) {
		lartvio_pages_free(dev, pages);
		return NULL;
	}
	return pages;
}

void lartvio_pages_free(struct device *dev, struct lartvio_pages *pages)
{
	lartvio_table_free(dev, &pages->table);
	if (pages->is_mapped)
		dma_unmap_sgtable(dev, &pages->sgt, DMA_BIDIRECTIONAL, 0);
	sg_free_table(&pages->sgt);
	vfree(pages->memory);
	kfree(pages);
}
