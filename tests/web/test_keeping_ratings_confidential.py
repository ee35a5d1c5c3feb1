from support.joining import joined


def test_a_team_leader_cannot_open_a_rating(visitor):
    rating = visitor.go("documents/sgc-225/edit").submit(person="Sap Vidal").path
    leader, chief = joined(visitor, "leader"), joined(visitor, "chief", "Dominique")
    for address in (rating, f"{rating}/edit", f"{rating}.pdf"):
        assert leader.client.get(address).status_code == 403
    assert "Sap Vidal" in chief.open(rating).text()
    leader.go("documents/sgc-224/edit", 403)
    leader.go("documents/sgc-211/edit")
