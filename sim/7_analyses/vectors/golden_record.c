/* Golden data as a vector. The model is not run: the outputs are the data's. */
#include "7_analyses/vectors/record.h"

#include "1_base/number.h"
#include "7_analyses/vectors/vector.h"
#include "7_analyses/vectors/writer.h"

#include <stdlib.h>

typedef struct {
    sgc_golden_data data;
    sgc_golden_cell *cells; /* for each port */
    double *row;            /* for each that has a column */
} data_rows;

static sgc_next next_row(void *source, const double **row, sgc_error *error)
{
    data_rows *from = source;
    sgc_golden_data *data = &from->data;
    sgc_next next = sgc_golden_read(data, from->cells, error);
    if (next == SGC_MORE && data->tick_count > SGC_VECTOR_MOST_TICKS) {
        sgc_error_set(error, "%s: a vector holds at most %d ticks; verify the data as it is",
                      sgc_golden_file_name(data->files), SGC_VECTOR_MOST_TICKS);
        return SGC_FAILED;
    }
    for (size_t port = 0, used = 0; next == SGC_MORE && port < sgc_vector_port_count(data->info); port++) {
        const sgc_golden_cell *cell = &from->cells[port];
        if (cell->value < INT32_MIN || cell->value > INT32_MAX) {
            sgc_error_set(error, "%s:%llu: %s does not fit the 32 bits of a vector's cell",
                          sgc_golden_file_name(data->columns[port].file), (unsigned long long)cell->line,
                          SGC_NUMBER(cell->value));
            return SGC_FAILED;
        }
        if (data->columns[port].kind != SGC_FROM_NOWHERE)
            from->row[used++] = cell->value;
    }
    *row = from->row;
    return next;
}

/* It stays one line, whatever the files are called. */
static char *origin_of(const sgc_golden_data *data, sgc_error *error)
{
    char *name = sgc_golden_name(data, error);
    char *origin = name ? sgc_format_text(error, "data from %s", name) : NULL;
    free(name);
    for (char *at = origin; at && *at; at++)
        if ((unsigned char)*at < ' ')
            *at = '?';
    return origin;
}

static bool write_vector(data_rows *from, const sgc_record_request *request, sgc_error *error)
{
    const sgc_golden_data *data = &from->data;
    size_t ports = sgc_vector_port_count(data->info), count = 0;
    from->cells = sgc_allocate(ports, sizeof *from->cells, error);
    from->row = sgc_allocate(ports, sizeof *from->row, error);
    sgc_port *columns = sgc_allocate(ports, sizeof *columns, error);
    for (size_t port = 0; columns && port < ports; port++)
        if (data->columns[port].kind != SGC_FROM_NOWHERE)
            columns[count++] = *sgc_vector_port(data->info, port);
    char *origin = origin_of(data, error);
    const sgc_vector_content content = {data->request->model, request->about, columns, count, next_row, from, origin};
    bool written = from->cells && from->row && columns && origin && sgc_vector_write(request->path, &content, error);
    free(origin);
    free(columns);
    return written;
}

bool sgc_record_golden(const sgc_golden_request *golden, const char *table, const sgc_record_request *request,
                       sgc_error *error)
{
    data_rows from = {0};
    bool recorded = sgc_golden_open(&from.data, golden, table, error) && write_vector(&from, request, error);
    sgc_note_all(&from.data.notes, &from.data.unchecked);
    for (size_t i = 0; recorded && sgc_notes_at(&from.data.notes, i); i++)
        request->warn(sgc_notes_at(&from.data.notes, i));
    sgc_golden_close(&from.data);
    free(from.cells);
    free(from.row);
    return recorded;
}
