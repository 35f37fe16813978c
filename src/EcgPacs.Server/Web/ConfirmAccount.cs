namespace EcgPacs.Server.Web;

/// <summary>
/// Whether an account may act now. A local one may; one of single sign-on needs a recent word of the provider, which
/// is asked if need be. That may change the account's roles, so read them afterwards.
/// </summary>
internal delegate Task<bool> ConfirmAccount(string accountId);
