from estimates import runs


def test_a_figure_that_the_text_names_and_the_season_lacks_is_told_before_approval(
    reported, writer
):
    season = reported("Alder Creek", 2025, 1400, status=None)
    tab = f"/seasons/{season.slug}/runs/"
    pages = (tab, f"{tab}{runs.latest_estimate(season).pk}/approve/")
    writer.write(season, "discussion", "There were {estimate} fish.")
    assert not any("text has gaps" in writer.client.get(page).text for page in pages)
    writer.write(season, "discussion", "There were {redds} redds.")
    assert all("{redds} is not available" in writer.client.get(page).text for page in pages)
