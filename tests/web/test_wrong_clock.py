def test_pages_warn_while_the_log_is_ahead_of_the_clock(tablet, visitor):
    visitor.go("log/new").submit(text="Relève")
    assert visitor.go("command").texts("#clock-fault") == []
    tablet.clock.set("11:00")
    assert "runs to 21 Dec 2026 12:00" in visitor.go("command").text("#clock-fault")
