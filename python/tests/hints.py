"""Calls for mypy to check, which never run. It reports an `ignore` that is not needed."""

import numpy as np
import spmtop


def right(code: spmtop.Code) -> None:
    code.encoder(np.int64(2), key=np.uint64(7))
    code.encoder(np.zeros(8, np.int64))
    code.transmit(np.zeros((5, 8), np.uint8), lambda bits, frame: bits ^ (frame == 0))
    code.transmit([b"a", b"b"], lambda bits, frame: bits)
    table = spmtop.simulate(k=np.arange(1, 9), p="0.1:0.1:0.3", engine="packets")
    spmtop.simulate(k=8, p=0.1, engine=["levels", "soft"], seed=range(3), trust=["auto", 0.5])
    spmtop.bounds(prior="prior.csv", weights=np.int64(2), p=0.1)
    spmtop.merge([table, "run.csv"])


def boosted(code: spmtop.SoftCode) -> float:
    def channel(bits: np.ndarray, frame: np.ndarray, gain: np.ndarray) -> np.ndarray:
        return gain

    code.transmit([b"a"], channel)
    code.transmit([b"a"], lambda bits, frame: 2.0 * (1 - 2 * bits))
    result = code.transmit([b"a"], lambda bits, frame, gain: 2 * gain * (1 - 2 * bits))
    return float(result.energies.mean()) + code.encoder(b"a").gain


def wrong(code: spmtop.Code) -> None:
    spmtop.Code(k=8, p=0.1, engine="pakets")  # type: ignore[arg-type]
    spmtop.simulate(k=8, p=0.1, engine="pakets")  # type: ignore[arg-type]
    spmtop.simulate(k=8, p=0.1, stop="randomised")  # type: ignore[arg-type]
    spmtop.trace(k=8, p=0.1, partition="TOP")  # type: ignore[arg-type]
    spmtop.simulate(k=8, p=0.1, engine=["levels", "pakets"])  # type: ignore[list-item]
    spmtop.Code(k=8, p=0.1, engine="soft")  # type: ignore[arg-type]
    spmtop.SoftCode(k=8, channel="gauss", snr=0)  # type: ignore[arg-type]
    code.transmit([b"a"], len)  # type: ignore[arg-type]
    code.encoder("hello")  # type: ignore[arg-type]
