/* Running the sides on rows that hold the pair's inputs. */
#include "7_analyses/compare/pair.h"

#include "1_base/number.h"

#include <math.h>
#include <stdlib.h>

enum { BATCH = 4096 };

static bool gather(const sgc_pair *pair, const sgc_pair_side *side, sgc_pair_rows rows, double *in, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(side->model);
    for (size_t i = 0; i < pair->input_count; i++) {
        const sgc_port *port = &info->inputs[side->inputs[i]];
        for (size_t tick = 0; tick < rows.ticks; tick++) {
            double value = rows.cells[tick * rows.width + i];
            value = port->integer ? round(value) : value;
            if (value < port->min || value > port->max)
                return SGC_FAIL(error, "%s: %s does not fit %s (%s..%s)", sgc_side_name(side), SGC_NUMBER(value),
                                port->name, SGC_NUMBER(port->min), SGC_NUMBER(port->max));
            in[tick * info->input_count + side->inputs[i]] = value;
        }
    }
    return true;
}

static void scatter(const sgc_pair *pair, const sgc_pair_side *side, const double *out, sgc_pair_rows rows,
                    size_t column)
{
    size_t count = sgc_model_describe(side->model)->output_count;
    for (size_t tick = 0; tick < rows.ticks; tick++)
        for (size_t i = 0; i < pair->output_count; i++)
            rows.cells[tick * rows.width + column + i] = out[tick * count + side->outputs[i]];
}

bool sgc_pair_step(const sgc_pair *pair, size_t side, sgc_model *model, sgc_pair_rows rows, size_t column,
                   sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    size_t room = rows.ticks < BATCH ? rows.ticks : BATCH;
    double *in = sgc_allocate(room, (info->input_count + info->output_count) * sizeof *in, error);
    bool going = in != NULL;
    for (size_t done = 0; going && done < rows.ticks; done += room) {
        sgc_pair_rows batch = {rows.cells + done * rows.width, rows.ticks - done < room ? rows.ticks - done : room,
                               rows.width};
        double *out = in + room * info->input_count;
        going = gather(pair, &pair->sides[side], batch, in, error) && sgc_model_run(model, in, out, batch.ticks, error);
        if (going)
            scatter(pair, &pair->sides[side], out, batch, column);
    }
    free(in);
    return going;
}

bool sgc_pair_run(const sgc_pair *pair, bool afresh, double *cells, size_t ticks, sgc_error *error)
{
    for (size_t side = 0; side < 2; side++) {
        sgc_model *model = pair->sides[side].model;
        sgc_pair_rows rows = {cells, ticks, sgc_pair_width(pair)};
        if ((afresh && !sgc_model_reset(model, error)) ||
            !sgc_pair_step(pair, side, model, rows, sgc_pair_column(pair, side), error))
            return false;
    }
    return true;
}
