#include "construct/meter.h"

#include "base/status.h"

lst_status_t lsti_meter_begin(meter_t *meter, lst_phase_t phase, uint64_t total, lst_error_t *error)
{
    meter->phase = phase;
    meter->done = 0;
    meter->total = total;
    return lsti_meter_advance(meter, 0, error);
}

lst_status_t lsti_meter_advance(meter_t *meter, uint64_t symbols, lst_error_t *error)
{
    const lst_build_options_t *options = meter->options;
    lsti_pool_lock(&meter->pool);
    meter->done += symbols;
    if (meter->pool.failure.status == LST_OK && options->progress &&
        options->progress(options->context, meter->phase, meter->done, meter->total) != 0)
        lsti_describe(&meter->pool.failure, LST_ERR_CANCELLED, "the build was cancelled");
    return lsti_pool_unlock(&meter->pool, error);
}
