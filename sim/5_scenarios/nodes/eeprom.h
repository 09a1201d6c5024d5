/* A node's storage as a file, which holds its bytes as they are. */
#ifndef SGC_NODES_EEPROM_H
#define SGC_NODES_EEPROM_H

#include "1_base/error.h"

#include <sigchain/canopen.h>

/* Fills the bytes behind a storage. A file that is missing or empty is a new part. One that holds no image is refused,
 * so that it is not written over.
 */
bool sgc_eeprom_read(const char *path, const sgc_storage *storage, uint8_t *bytes, sgc_error *error);

/* The right to store in such a file. The simulations of one process share it, and no other process has it meanwhile. */
typedef struct sgc_eeprom sgc_eeprom;

/* Fails at once if another process has it. Take it before the file is read. */
sgc_eeprom *sgc_eeprom_lock(const char *path, sgc_error *error);
void sgc_eeprom_unlock(sgc_eeprom *eeprom);

/* Whole or not at all. */
bool sgc_eeprom_store(sgc_eeprom *eeprom, const uint8_t *bytes, size_t size, sgc_error *error);

#endif
