"""The files that are uploaded. Every fish is invented or simulated."""

import csv
import io
from datetime import date, timedelta

import numpy as np
import xlsxwriter

from estimates.methods.simulate import Scenario, simulate

# Every column of the carcass sheet, so that a stored digest covers each of them.
WEEK_3 = """\
date,period,reach,crew,tag,action,count,sex,size,fork_length_mm,condition,ad_clip,spawn_status,\
head_tag,scale_sample,otolith_sample,tissue_sample,other_tag,river_mile,latitude,longitude,comment,\
weather,flow_cfs,water_temp_c,secchi_m,start_time,end_time,recorder
2025-10-14,3,R1,Boat A,0412,tagged,,F,,790,fresh,no,spawned,,S1,O1,T1,Floy 7,296.5,40.5,-122.3,\
by the weir,clear,320,11.5,1.5,08:00,14:30,crew
2025-10-14,3,R1,Boat A,0413,tagged,,M,,880,fresh,no,,,S2,,,,,,,,,,,,,,
2025-10-14,3,R1,Boat A,0414,tagged,,F,,1700,fresh,no,partial,,,,,,,,,,,,,,,,
2025-10-14,3,R1,Boat A,0415,tagged,,M,,1650,decayed,no,,,,,,,,,,,,,,,,,
2025-10-14,3,R1,Boat A,,chopped,,F,,760,fresh,yes,unspawned,H1,,,,,,,,,,,,,,,
2025-10-14,3,R1,Boat A,,chopped,,M,,845,decayed,no,,,,,,,,,,,,,,,,,
2025-10-14,3,R1,Boat A,,chopped,,M,grilse,,decayed,no,,,,,,,,,,,,,,,,,
2025-10-14,3,R1,Boat A,,chopped,37,,,,skeleton,unknown,,,,,,,,,,skeletons,,,,,,,
2025-10-21,4,R2,Boat A,0412,recaptured,,,,,,,,,,,,,294.0,,,,,,,,,,
2025-10-21,4,R2,Boat A,0413,recaptured,,,,,,,,,,,,,,,,,,,,,,,
2025-10-28,5,R2,Boat A,0412,chopped,,,,,,,,,,,,,,,,,,,,,,,
"""
# A program's own headers, codes, dates and unit, and the answers that they need.
OWN_WORDS = """\
Survey Date;Stretch;Boat;Disc Tag;T/R/C;Tally;Gender;FL;Fresh?
11/04/2025;R1;Boat C;0601;T;;F;81;F2
11/04/2025;R1;Boat C;0602;T;;M;92.5;D
11/04/2025;R1;Boat C;;C;9;;;
"""
OWN_READING = {
    "columns": {"Stretch": "reach"},
    "codes": {"condition": {"F2": "fresh"}},
    "date_order": "mdy",
    "length_unit": "cm",
}
OWN_FIELDS = """\
date,reach,crew,tag,action,count,sex,fork_length_mm,Gill colour,Girth (mm),Sent to the lab,Vial
2025-11-04,R2,Boat I,0651,tagged,,F,805,red,412.5,2025-11-20,0012
2025-11-04,R2,Boat I,,chopped,6,,,pale,,,
"""
OTHER_WORDS = "date,Stretch,crew,tag,action,sex\n2025-11-04,R2,Boat J,0661,tagged,hen\n"
REDD_DEPTHS = "date,reach,redd_id,Depth (cm)\n2025-11-05,R2,D1,45\n2025-11-05,R2,D2,62.5\n"
FOR_THE_REPORT = {
    "printed": "covers,printed,source\nThe creek,1200,Invented",
    "yearly-results": "year,measure,value,source\n2024,females,55,Invented",
    "known-ages": "known_age,read_age,scales\n3,3,20\n3,4,2",
    "hatcheries": "hatchery,is_home\nInvented,yes",
}
REDDS_THROUGH_TIME = {
    "redds": "date,reach,redd_id,status,length_m,dewater_flow_cfs\n2025-11-12,R2,D3,new,2.4,450",
    "redd-trials": "date,reach,visible,reported\n2024-10-20,R1,40,31\n2024-10-27,R1,52,47",
    "temperatures": "date,water_temp_c\n2025-11-12,10.5\n2025-11-13,10.1",
}
COLOURS = """\
date,reach,crew,action,count,colour,tagged_in
2025-10-07,R1,Boat A,tagged,12,red,
2025-10-14,R1,Boat A,chopped,5,red,2
2025-10-14,R2,Boat A,,0,,
"""
TABLE = "period,examined,marked,from_1,from_2,from_3\n1,60,40,,,\n2,130,70,16,,\n3,150,50,6,30,\n4,90,0,2,9,21\n"
GRANDTAB = (
    "Year,Simulated Alder Creek,Simulated Birch Creek\n2021,410,120\n2022,385,\n[2023],520,160\n"
)

# For each ledger: its sheet, and a change to make to the first row afterwards.
LEDGERS = {
    "redd-counts": (
        "date,method,observer,reach,new_redds,visibility\n2025-10-15,air,A,R1,30,good\n2025-10-15,air,A,R2,12,good",
        {"new_redds": 33},
    ),
    "redds": (
        "date,redd_id,reach,river_mile,fish_on_redd\n2025-10-16,A1,R1,297,no\n2025-10-16,A2,R1,296,yes",
        {"fish_on_redd": "yes"},
    ),
    "counts": (
        "kind,place,date,sex,size,count\nhatchery,Ladder,2025-10-20,M,adult,30\nhatchery,Ladder,2025-10-20,F,adult,41",
        {"count": 36},
    ),
    "figures": (
        "name,estimate,lower,upper,level,source\nTributary,100,80,130,0.9,Invented",
        {"estimate": 105},
    ),
    "snorkel": (
        "date,reach,observer,fish\n2025-08-12,R1,A,10\n2025-08-12,R1,B,12",
        {"fish": 11},
    ),
    "passage": (
        "date,up,down,hours\n2025-10-01,5,1,24\n2025-10-02,9,0,24\n2025-10-03,14,2,24",
        {"up": 7},
    ),
    "counter-log": ("date,hours\n2025-10-04,20\n2025-10-05,24", {"hours": 18}),
    "counter-trials": ("device_count,true_count\n9,10\n19,20", {"device_count": 8}),
    "species-checks": ("date,target,total\n2025-10-01,4,5", {"target": 3}),
    "reader-tests": ("file,reader,fish\nF1,A,5\nF1,B,6", {"fish": 4}),
    "angler-counts": ("date,section,time,anglers\n2025-10-01,Town,09:30,3", {"anglers": 4}),
    "interviews": ("date,section,kind,hours,kept\n2025-10-01,Town,access,2.5,1", {"kept": 2}),
    "effort-shares": ("hour,share\n9,0.1\n10,0.2", {"share": 0.15}),
    "openings": (
        "section,first_day,last_day\nTown,2025-10-01,2025-10-31",
        {"last_day": "2025-10-30"},
    ),
    "ages": ("scale_sample,age\nS1,3\nS2,4\nS99,3", {"age": 4}),
    "heads": ("head_tag,tag_code\nH1,061234", {"comment": "Read twice"}),
    "releases": (
        "tag_code,brood_year,hatchery,clipped_and_tagged,released\n061234,2022,Invented,250,1000",
        {"released": 1100},
    ),
    "flows": ("date,flow_cfs\n2025-10-01,500\n2025-10-02,520.5", {"flow_cfs": 550}),
}


def boat_day(boat, first_tag, length=800):
    """A small sheet that shares no fish with any other."""
    return (
        "date,reach,crew,tag,action,count,sex,fork_length_mm\n"
        f"2025-10-28,R1,{boat},{first_tag},tagged,,F,{length}\n"
        f"2025-10-28,R1,{boat},{first_tag + 1},tagged,,M,910\n"
        f"2025-10-28,R1,{boat},{first_tag + 2},tagged,,F,745\n"
        f"2025-10-28,R1,{boat},,chopped,6,,\n"
    )


def as_workbook(text):
    """With dates and numbers as Excel stores them."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet("Fish")
        for number, row in enumerate(csv.reader(io.StringIO(text))):
            sheet.write_row(number, 0, map(_typed, row))
    return file.getvalue()


def _typed(cell):
    if cell.isdigit():
        return int(cell)
    return date.fromisoformat(cell) if cell.startswith("2025-") else cell


def simulated_sheet():
    rows = ["date,reach,crew,tag,action,sex,fork_length_mm,condition,ad_clip"]
    for tag, (history, sex, length) in enumerate(_simulated_fish(seed=1), 1001):
        for order, period in enumerate(np.flatnonzero(history).tolist()):
            day = date(2025, 9, 30) + timedelta(weeks=period)
            action = "chopped" if history[period] == 2 else "recaptured" if order else "tagged"
            traits = ",,," if order else f"{sex},{length},fresh,no"
            rows.append(f"{day},R{1 + tag % 2},Boat S,{tag},{action},{traits}")
    return "\n".join(rows)


def escapemr_files():
    fish = list(enumerate(_simulated_fish(seed=2), 1))
    periods = "1,2,3,4,5,6,7,8"
    texts = {
        "histories": [f"DiscTag,{periods}"]
        + [",".join(map(str, [tag, *history])) for tag, (history, _, _) in fish],
        "covariates": ["DiscTag,sex,length"]
        + [f"{tag},{sex},{length}" for tag, (_, sex, length) in fish],
        "chops": [periods, "0,2,5,9,7,4,3,1"],
        "intervals": ["1,2,3,4,5,6,7", "1,1,1,1.5,1,1,1"],
        "subsampling": [periods, "1,1,1,1,1,1,1,1"],
    }
    return {role: (f"{role}.csv", "\n".join(lines).encode()) for role, lines in texts.items()}


def _simulated_fish(seed):
    season = simulate(Scenario(fish=170, periods=8), np.random.default_rng(seed))
    for history, female, length in zip(season.histories, season.female, season.length, strict=True):
        yield history.astype(int).tolist(), "F" if female else "M", round(length)
