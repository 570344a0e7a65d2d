/* Tables of decoded SPI. Their words are put back on the wires, and go the way of any capture. */
#ifndef VTFT_IMPORT_CSV_TABLE_H
#define VTFT_IMPORT_CSV_TABLE_H

#include "csv_header.h"

void csv_read_table(struct csv *csv);

#endif
