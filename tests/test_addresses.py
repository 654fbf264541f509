import pytest
from axes.models import AccessAttempt


@pytest.mark.django_db
def test_wrong_passwords_from_one_ipv6_network_are_counted_under_one_plain_address(client):
    for address in ("2001:db8::5", "2001:db8::6"):
        assert client.post("/sign-in/", {"username": "a", "password": "b"}, REMOTE_ADDR=address).status_code == 200
    assert list(AccessAttempt.objects.values_list("ip_address", "failures_since_start")) == [("2001:db8::", 2)]
