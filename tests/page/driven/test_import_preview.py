"""Describing a table on its preview, and using the description again."""


def test_a_table_is_described_on_its_preview_and_read_again_next_year(user):
    header = "tid;trakt;herrar 0-64;herrar 65+;damer 0-64;damer 65+;avl;yta\n"
    first, second = user.folder / "uttag_2024.csv", user.folder / "uttag_2025.csv"
    first.write_text(header + "2023;Teg;410;80;400;110;9;3\n2023;Haga;210;30;200;60;4;2", "cp1252")
    second.write_text(header + "2024;Teg;411;80;400;110;8;3\n2024;Haga;210;30;200;60;4;2", "cp1252")
    user.go("Läs in tabeller")
    user.drop(first)
    user.press("Läs in")
    user.inspect("import-preview-before")

    user.choose("Innehåller i kolumn trakt", "Område")
    user.choose("Innehåller i kolumn yta", "Inget som behövs")
    user.choose("Mått i kolumn avl", "Döda")
    for word, sex in (("herrar", "män"), ("damer", "kvinnor")):
        user.field("Mönster").fill(f"{word} {{age}}")
        user.choose("Mått", "Folkmängd")
        user.field("Kön").fill(sex)
        user.press("Använd mönstret")
    assert user.field("Ålder i kolumn damer 65+").get_attribute("placeholder") == "65+"
    user.inspect("import-preview-described")
    user.press("Läs in igen")
    assert [row[-1].replace("\xa0", "") for row in user.rows(".document table")] == ["1500", "13"]

    user.page.get_by_text("Så läses tabellerna").wait_for()
    description = user.download("Spara beskrivningen")
    user.page.reload()
    user.wait()
    user.go("Läs in tabeller")
    user.drop(second, description)
    user.press("Läs in")
    assert [row[-1].replace("\xa0", "") for row in user.rows(".document table")] == ["1501", "12"]
