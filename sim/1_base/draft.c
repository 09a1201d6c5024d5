#include "1_base/draft.h"

#include "1_base/error.h"

#include <stdlib.h>

bool sgc_draft_open(sgc_draft *draft, sgc_error *error)
{
    draft->text = NULL;
    draft->stream = open_memstream(&draft->text, &draft->length);
    return draft->stream || SGC_FAIL_MEMORY(error);
}

char *sgc_draft_finish(sgc_draft *draft, sgc_error *error)
{
    bool written = !ferror(draft->stream);
    if (fclose(draft->stream) == 0 && written && draft->text)
        return draft->text;
    free(draft->text);
    sgc_error_set_no_memory(error);
    return NULL;
}
