namespace RfidPS;

/// <summary>PowerShell calls this when the module is removed. It is public only for that.</summary>
public sealed class ModuleCleanup : IModuleAssemblyCleanup
{
    public void OnRemove(PSModuleInfo psModuleInfo) => RunspaceResources.Current.CloseAll();
}
