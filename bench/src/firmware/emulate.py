"""Calls the entry point of Thumb programs under Unicorn, and counts its instructions.

Each line of input is a JSON job. Each line of output has the answer and the count of each of its queries.
"""

import json
import sys

from unicorn import UC_ARCH_ARM, UC_HOOK_CODE, UC_MODE_MCLASS, UC_MODE_THUMB, Uc
from unicorn import arm_const as arm

FLASH_END, RAM, STACK = 0x100_0000, 0x2000_0000, 0x2010_0000
RETURN = FLASH_END - 4
CORES = {"M0": arm.UC_CPU_ARM_CORTEX_M0, "M4": arm.UC_CPU_ARM_CORTEX_M4}

for line in sys.stdin:
    job = json.loads(line)
    core = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
    core.ctl_set_cpu_model(CORES[job["core"]])
    core.mem_map(0, FLASH_END)
    core.mem_map(RAM, STACK - RAM)
    for address, data in job["segments"]:
        core.mem_write(address, bytes(data))
    executed = []
    hook = core.hook_add(UC_HOOK_CODE, lambda *_: executed.append(None))

    results = []
    # The hook takes nearly all the time. So it runs once for each distinct query, and never for a near miss.
    known = {}
    for query in job["queries"]:
        if len(results) == job["counted"]:
            core.hook_del(hook)
        name = repr(query)
        if name in known:
            results.append(known[name])
            continue
        if isinstance(query, str):
            # At an odd address, as a word in a text may be.
            core.mem_write(RAM + 1, query.encode())
            query = [RAM + 1, len(query.encode())]
        core.reg_write(arm.UC_ARM_REG_R0, query[0])
        core.reg_write(arm.UC_ARM_REG_R1, query[1])
        core.reg_write(arm.UC_ARM_REG_SP, STACK)
        core.reg_write(arm.UC_ARM_REG_LR, RETURN | 1)
        executed.clear()
        core.emu_start(job["entry"], RETURN, count=1_000_000)
        assert core.reg_read(arm.UC_ARM_REG_PC) == RETURN, "a lookup did not return"
        known[name] = [core.reg_read(arm.UC_ARM_REG_R0), len(executed)]
        results.append(known[name])
    print(json.dumps(results))
