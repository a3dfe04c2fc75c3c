"""Writes a made-up log of an emergency department: python generate.py FILE [ROWS] [SEED]

One doctor serves two classes of patients, as in examples/paper/emergency.yaml. The staff follow a poor rule, which
prefers the second class, and half of the time they choose at random.
"""

import csv
import random
import sys

ARRIVAL_RATES = (1.0, 0.7)
SERVICE_RATES = (2.0, 1.5)
CAPACITY = 10
CLOCK = sum(ARRIVAL_RATES) + max(SERVICE_RATES)


def decide(patients: list[int], chance: random.Random) -> int:
    waiting = [queue for queue, count in enumerate(patients) if count > 0] or [0]
    return chance.choice(waiting) if chance.random() < 0.5 else waiting[-1]


def main(path: str, rows: str = "50000", seed: str = "1") -> None:
    chance = random.Random(int(seed))
    patients = [0, 0]
    with open(path, "w", newline="", encoding="utf-8") as file:
        log = csv.writer(file)
        log.writerow(["step", "patients_1", "patients_2", "decision"])
        for step in range(int(rows)):
            served = decide(patients, chance)
            log.writerow([step, *patients, f"serve_{served + 1}"])
            tick = CLOCK * chance.random()
            if tick < sum(ARRIVAL_RATES):
                queue = int(tick >= ARRIVAL_RATES[0])
                patients[queue] = min(CAPACITY, patients[queue] + 1)
            elif tick < sum(ARRIVAL_RATES) + SERVICE_RATES[served]:
                patients[served] = max(0, patients[served] - 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
